const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError]
const BOXES = [Boolean, Number, String, BigInt]
const UNCLONEABLE = [Promise, WeakMap, WeakSet, WeakRef, Symbol]

type Clone = <Value>(value: Value) => Value
type View = new (buffer: ArrayBufferLike, offset: number, length: number) => object

/** A copy without the members that can refer back to it. */
function shellOf(value: object, clone: Clone): object {
  if (Array.isArray(value)) return new Array(value.length)
  if (value instanceof Map) return new Map()
  if (value instanceof Set) return new Set()
  if (value instanceof Date) return new Date(value.getTime())
  if (value instanceof RegExp) return new RegExp(value.source, value.flags)
  if (value instanceof ArrayBuffer) return value.slice(0)
  if (ArrayBuffer.isView(value)) {
    const length = value instanceof DataView ? value.byteLength : (value as Uint8Array).length
    return new (value.constructor as View)(clone(value.buffer), value.byteOffset, length)
  }
  if (value instanceof Error) {
    const Kind = ERRORS.find(({ name }) => name === value.name) ?? Error
    return new Kind(value.message, 'cause' in value ? { cause: undefined } : undefined)
  }
  return BOXES.some((box) => value instanceof box) ? Object(value.valueOf()) : {}
}

function fill(copy: object, value: object, clone: Clone): void {
  if (copy instanceof Map) {
    for (const [key, member] of value as Map<unknown, unknown>) copy.set(clone(key), clone(member))
  } else if (copy instanceof Set) {
    for (const member of value as Set<unknown>) copy.add(clone(member))
  } else if (copy instanceof Error) {
    if ('cause' in value) copy.cause = clone(value.cause)
  } else if (Array.isArray(copy) || Object.getPrototypeOf(copy) === Object.prototype) {
    for (const [key, member] of Object.entries(value)) {
      // Defined, not assigned: the key may be `__proto__`.
      Object.defineProperty(copy, key, { value: clone(member), writable: true, enumerable: true, configurable: true })
    }
  }
}

export function structuredClone<Value>(root: Value): Value {
  const copies = new Map<object, object>()

  function clone<Member>(value: Member): Member {
    if (typeof value === 'function' || typeof value === 'symbol' || UNCLONEABLE.some((kind) => value instanceof kind)) {
      throw new DOMException(`${Object.prototype.toString.call(value)} could not be cloned.`, 'DataCloneError')
    }
    if (typeof value !== 'object' || value === null) return value
    let copy = copies.get(value)
    if (!copy) {
      copy = shellOf(value, clone)
      copies.set(value, copy)
      fill(copy, value, clone)
    }
    return copy as Member
  }

  return clone(root)
}
