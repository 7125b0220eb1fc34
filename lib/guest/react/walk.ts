/**
 * Runs components and turns what they return into wire nodes. QuickJS interprets this once for each node of each page,
 * so the common cases come first, and they take as few steps as they can.
 */
import {
  BOUNDARY,
  LIST,
  REFUSED,
  type RefusalCode,
  SPECIAL_TAGS,
  type WireList,
  type WireNode,
} from '../../protocol/tree.js'
import { renderClass } from './classes.js'
import * as kinds from './element.js'
import { describeObject, ELEMENT, type Props, type Untrusted } from './element.js'
import { type Filling, fromSpread, Hoisted, outlines } from './hoisted.js'
import { callComponent, carryPromises, takenIds, usedPromises } from './hooks.js'
import { position, trail } from './position.js'
import { wireProp, wireProps } from './props.js'
import { readContext, scope, setScope } from './scope.js'
import { specialElement } from './special-tags.js'
import { islandSuspense } from './suspense.js'
import { later } from './tasks.js'
import { isThenable, type Thenable, track, unwrap } from './thenable.js'

const { isArray } = Array

/** What the components of `standin/plugin` return: a node that knows its own wire form. */
export class Wired {
  readonly toWire: () => WireNode
  /** Whether it has a place in the page that only the host's own root can render. */
  readonly isLive: boolean

  constructor(toWire: () => WireNode, isLive = false) {
    this.toWire = toWire
    this.isLive = isLive
  }
}

/** The host refuses a tree with this node, and unlike the guest it can say where in the file the node came from. */
export function refused(code: RefusalCode, reason: string): WireNode {
  return [REFUSED, code, reason]
}

export function walk(node: Untrusted): WireNode {
  if (node == null) return null
  if (node.constructor === Hoisted && !node.openedProps) return walkFilling(node.filling)
  if (node.$$typeof === ELEMENT) {
    const { type, props } = node
    if (typeof type === 'function') return walkComponent(type, props, undefined)
    if (typeof type === 'string') {
      if (SPECIAL_TAGS.has(type)) return specialElement(type, props, wireProps(props), walk)
      return [type, wireProps(props), walk(props.children)]
    }
    if (type?.$$typeof !== kinds.FORWARD_REF) return walkBuiltIn(type, props)
    // Props are copied only if there is a ref to take out: copying the page's own props would make the render depend on
    // all its inputs.
    if (!('ref' in props)) return walkComponent(type.render, props, null)
    const { ref = null, ...rest } = props
    return walkComponent(type.render, rest, ref)
  }
  if (isArray(node)) return walkList(node)
  const kind = typeof node
  if (kind === 'string') return node
  if (kind === 'object') return walkOtherObject(node)
  return kind === 'number' || kind === 'bigint' ? `${node}` : null
}

/** A filling that holds only text and numbers is its own wire node. Any other is copied: it may be rendered again. */
function walkFilling(filling: Filling): WireNode {
  let wire = filling
  for (let hole = 1, end = filling.length; hole < end; hole++) {
    const value: Untrusted = filling[hole]
    const kind = typeof value
    // Of all numbers, only NaN and the infinities do not give 0 here.
    if (kind === 'string' || (kind === 'number' && value - value === 0)) continue
    // In QuickJS this is the quickest copy of an array, three times quicker than `slice`.
    if (wire === filling) wire = filling.toSpliced(0, 0) as Filling
    const prop = outlines[filling[0]]?.[hole]
    if (prop) {
      wire[hole] = wireProp(prop, value)
    } else {
      const step = position.end
      trail[step] = filling
      trail[step + 1] = hole
      position.end = step + 2
      wire[hole] = walk(value)
      position.end = step
    }
  }
  return wire
}

function walkList(nodes: unknown[]): WireNode {
  const wire: WireList = [LIST]
  const length = nodes.length
  const step = position.end
  trail[step] = length
  position.end = step + 2
  for (let index = 0; index < length; index++) {
    trail[step + 1] = index
    wire[index + 1] = walk(nodes[index])
  }
  position.end = step
  return wire
}

/** React counts a component that took an id as a list of one, so that the ids below it differ from its own. */
function walkBelowId(node: unknown): WireNode {
  return walkList([node])
}

function walkComponent(type: Untrusted, props: Props, ref: unknown): WireNode {
  const isClass = type.prototype?.isReactComponent
  let output: unknown
  try {
    output = isClass ? renderClass(type, props) : callComponent(type, props, ref)
  } catch (thrown) {
    if (!isThenable(thrown)) throw thrown
    return retry(thrown, type, props, ref, isClass)
  }
  return takenIds && !isClass ? walkBelowId(output) : walk(output)
}

function retry(awaited: Thenable, type: unknown, props: Props, ref: unknown, isClass: boolean): WireNode {
  const promises = isClass ? undefined : usedPromises
  return later(awaited, () => {
    carryPromises(promises)
    return walkComponent(type, props, ref)
  })
}

function provide(context: Untrusted, { value, children }: Props): WireNode {
  const outer = scope
  outer.onProvided?.(context)
  setScope({ ...outer, provided: { context, value, outer: outer.provided } })
  const wire = walk(children)
  setScope(outer)
  return wire
}

function walkBuiltIn(type: Untrusted, props: Props): WireNode {
  switch (type?.$$typeof ?? type) {
    case kinds.CONTEXT:
      return provide(type, props)
    case kinds.FRAGMENT:
    case kinds.STRICT_MODE:
    case kinds.PROFILER:
      return walk(props.children)
    case kinds.MEMO:
      return walk(kinds.jsx(type.type, props))
    case kinds.CONSUMER:
      return walkComponent(() => props.children(readContext(type._context)), props, undefined)
    case kinds.LAZY:
      return walkComponent(() => kinds.jsx(type.resolve(), props), props, undefined)
    case kinds.SUSPENSE:
      // Outside an island no browser will render what failed here, so a fallback would stay for ever.
      return scope.island ? islandSuspense(props, walk) : walk(props.children)
    case kinds.ACTIVITY:
      if (props.mode === 'hidden') return null
      return scope.island ? [BOUNDARY, 'activity', walk(props.children)] : walk(props.children)
    case kinds.VIEW_TRANSITION:
      return (props.name ?? 'auto') === 'auto' ? walkBelowId(props.children) : walk(props.children)
    default: {
      const found = typeof type === 'object' && type !== null ? describeObject(type) : String(type)
      return refused('react-unsupported', `The type of an element is ${found}. Check the name and the import.`)
    }
  }
}

function walkOtherObject(node: Untrusted): WireNode {
  if (node instanceof Wired) return node.toWire()
  if (typeof node[Symbol.iterator] === 'function') return walkList([...node])
  if (isThenable(node)) return walkPromise(node)
  if (node.$$typeof === kinds.CONTEXT) return walk(readContext(node))
  const element = fromSpread(node)
  if (element) return walk(element)
  const reason = `A child is ${describeObject(node)}, which React cannot render. Render its fields, or make it text.`
  return refused('output-invalid', reason)
}

function walkPromise(promise: Thenable): WireNode {
  if (scope.island) {
    return refused('react-unsupported', 'Browser code cannot hold an async component. Pass it the data as props.')
  }
  return later(track(promise), () => walk(unwrap(promise)))
}
