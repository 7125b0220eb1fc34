import { noteOrigin, tracing } from './origins.js'

// The symbols are React's own, since libraries such as react-is compare against them.
export const ELEMENT = Symbol.for('react.transitional.element')
export const FRAGMENT = Symbol.for('react.fragment')
export const STRICT_MODE = Symbol.for('react.strict_mode')
export const PROFILER = Symbol.for('react.profiler')
export const SUSPENSE = Symbol.for('react.suspense')
export const ACTIVITY = Symbol.for('react.activity')
export const VIEW_TRANSITION = Symbol.for('react.view_transition')
export const CONTEXT = Symbol.for('react.context')
export const CONSUMER = Symbol.for('react.consumer')
export const FORWARD_REF = Symbol.for('react.forward_ref')
export const MEMO = Symbol.for('react.memo')
export const LAZY = Symbol.for('react.lazy')

// biome-ignore lint/suspicious/noExplicitAny: a plugin can put anything anywhere, and only the host's checks count
export type Untrusted = any

export type Props = Record<string, Untrusted>

export interface Element {
  $$typeof: symbol
  type: Untrusted
  key: string | null
  ref: unknown
  props: Props
}

export function jsx(type: unknown, props: Props, key?: unknown): Element {
  if ('key' in props) {
    const { key: spreadKey, ...rest } = props
    return jsx(type, rest, spreadKey === undefined ? key : spreadKey)
  }
  if (tracing.isOn) noteOrigin(type, props)
  return { $$typeof: ELEMENT, type, key: key === undefined ? null : `${key}`, ref: props.ref ?? null, props }
}

/**
 * QuickJS adds the fields of an object one by one, and must make a new layout at each step unless a living object
 * already has that one. With these alive, an element takes a quarter less time to make.
 */
const layouts: object[] = []
for (const field of Object.keys(jsx(null, {}))) layouts.push({ ...layouts.at(-1), [field]: null })
Object.defineProperty(jsx, Symbol('layouts'), { value: layouts })

function setChildren(props: Props, children: unknown[]): void {
  if (children.length > 0) props.children = children.length === 1 ? children[0] : children
}

export function createElement(type: Untrusted, config?: Props | null, ...children: unknown[]): Element {
  const { key, __self, __source, ...props } = config ?? {}
  setChildren(props, children)
  for (const name in type?.defaultProps) {
    if (props[name] === undefined) props[name] = type.defaultProps[name]
  }
  return jsx(type, props, key)
}

export function cloneElement(element: Element, config?: Props | null, ...children: unknown[]): Element {
  const { key = element.key ?? undefined, __self, __source, ...changes } = config ?? {}
  if (changes.ref === undefined) delete changes.ref
  const props = { ...element.props, ...changes }
  setChildren(props, children)
  return jsx(element.type, props, key)
}

export function isValidElement(value: Untrusted): value is Element {
  return typeof value === 'object' && value !== null && value.$$typeof === ELEMENT
}

export function isPlainObject(value: unknown): value is Props {
  return (
    typeof value === 'object' &&
    value !== null &&
    (Object.getPrototypeOf(value) ?? Object.prototype) === Object.prototype
  )
}

export function describeObject(value: object): string {
  const text = Object.prototype.toString.call(value)
  return text === '[object Object]' ? `an object with the keys {${Object.keys(value).join(', ')}}` : text
}
