/**
 * Runs the server components of a tree. What is left has elements, client components and live nodes, in the props of
 * client components too.
 */
import { renderClass } from '../react/classes.js'
import * as kinds from '../react/element.js'
import { isPlainObject, isValidElement, jsx, type Props, type Untrusted } from '../react/element.js'
import { type Filling, fromSpread, Hoisted, outlines } from '../react/hoisted.js'
import { callComponent, carryPromises, skippedEffects, usedPromises } from '../react/hooks.js'
import { positionBits } from '../react/position.js'
import { readContext, scope, setScope } from '../react/scope.js'
import { later, walkFrom } from '../react/tasks.js'
import { isThenable, type Thenable, track, unwrap } from '../react/thenable.js'
import { Wired } from '../react/walk.js'
import { warnings } from '../react/warnings.js'
import type { Context } from '../react/wrappers.js'
import { builtInName } from './built-ins.js'
import { clientExports, islandNames, nameOf } from './exports.js'
import { addObstacle, CLIENT_MODULE, noteMissed, noteProvided } from './obstacles.js'

/** Where a resolved node is put, now or later, and what it inherits on the way there. */
interface Target {
  owner: Untrusted
  field: string | number
  /** The key of the server component that the node replaces. */
  key?: string | null
  /** Whether the node is in the props of a client component. */
  isInClient: boolean
}

let components = 0

/** `tree` is complete when `waiting` has resolved, or at once without it. */
export function resolveTree(root: unknown): { tree: unknown; waiting?: Promise<void> } {
  const result: ReturnType<typeof resolveTree> = { tree: null }
  let unfinished = 0
  let finish: () => void

  function wait(thenable: Thenable, then: () => void): void {
    unfinished++
    result.waiting ??= new Promise((done) => {
      finish = done
    })
    later(thenable, () => {
      then()
      if (--unfinished === 0) finish()
      return null
    })
  }

  function resolve(node: Untrusted, target: Target): void {
    const { owner, field, isInClient } = target
    owner[field] = node
    if (typeof node !== 'object' || node === null) return
    if (node.constructor === Hoisted && !node.openedProps) resolveHoisted(node, target)
    else if (isValidElement(node)) resolveElement(node.type, node.props, { ...target, key: target.key ?? node.key })
    else if (node instanceof Wired) {
      const around = scope
      owner[field] = new Wired(() => walkFrom(around, positionBits(), node.toWire), node.isLive)
    } else if (typeof node[Symbol.iterator] === 'function') owner[field] = resolveList([...node], isInClient)
    else if (isThenable(node)) wait(track(node), () => resolve(unwrap(node), target))
    else if (node.$$typeof === kinds.CONTEXT) resolve(readContext(node), target)
    else if (node.filling) resolve(fromSpread(node), target)
  }

  function resolveList(list: unknown[], isInClient: boolean): unknown[] {
    for (let field = 0; field < list.length; field++) resolve(list[field], { owner: list, field, isInClient })
    return list
  }

  function resolveHoisted({ filling, givenKey }: Hoisted, { owner, field, key, isInClient }: Target): void {
    const copy = [...filling] as Filling
    for (let hole = 1; hole < copy.length; hole++) {
      if (!outlines[copy[0]]?.[hole]) resolve(copy[hole], { owner: copy, field: hole, isInClient })
    }
    owner[field] = new Hoisted(copy, key ?? givenKey)
  }

  /** Finds the elements in a prop of a client component, however deep they are in its lists and objects. */
  function resolveProp(owner: Untrusted, field: string | number, around: unknown[]): void {
    const value = owner[field]
    if (typeof value !== 'object' || value === null || clientExports.has(value) || around.includes(value)) return
    if (isValidElement(value) || isThenable(value)) resolve(value, { owner, field, isInClient: true })
    else if (Array.isArray(value) || (isPlainObject(value) && !('$$typeof' in value))) {
      const copy = Array.isArray(value) ? [...value] : { ...(scope.publicForms?.get(value)?.() ?? value) }
      owner[field] = copy
      for (const key of Object.keys(copy)) resolveProp(copy, key, [...around, value])
    }
  }

  /** Leaves the element in the tree, and gives its new props. */
  function keep(type: unknown, given: Props, { owner, field, key }: Target): Props {
    const props = { ...given }
    owner[field] = jsx(type, props, key ?? undefined)
    return props
  }

  function resolveElement(type: Untrusted, given: Props, target: Target): void {
    const { isInClient } = target
    const builtIn = builtInName(type)
    if (typeof type === 'string' || builtIn) {
      const props = keep(type, given, target)
      const fields = builtIn === 'Suspense' || builtIn === 'BrowserOnly' ? ['children', 'fallback'] : ['children']
      for (const field of fields.filter((each) => each in props)) {
        resolve(props[field], { owner: props, field, isInClient: isInClient || builtIn === 'BrowserOnly' })
      }
    } else if (clientExports.has(type) || (isInClient && islandNames.has(type))) {
      const props = keep(type, given, target)
      for (const field of Object.keys(props)) resolveProp(props, field, [])
    } else if (typeof type === 'function') resolveComponent(type, given, undefined, target)
    else resolveWrapper(type, given, target)
  }

  function resolveWrapper(type: Untrusted, props: Props, target: Target): void {
    const kind = type?.$$typeof ?? type
    if (kind === kinds.MEMO) resolveElement(type.type, props, target)
    else if (kind === kinds.FORWARD_REF) resolveComponent(type.render, props, null, target)
    else if (kind === kinds.LAZY) resolveComponent(() => jsx(type.resolve(), props), props, undefined, target)
    else if (kind === kinds.CONSUMER) {
      resolveComponent(() => props.children(readContext(type._context)), props, undefined, target)
    } else if (kind === kinds.CONTEXT) {
      const outer = scope
      noteProvided('server', type)
      setScope({ ...outer, provided: { context: type, value: props.value, outer: outer.provided } })
      resolve(props.children, target)
      setScope(outer)
    } else if (typeof kind === 'symbol') {
      resolve(kind === kinds.ACTIVITY && props.mode === 'hidden' ? null : props.children, target)
    } else keep(type, props, target)
  }

  function resolveComponent(type: Untrusted, props: Props, ref: unknown, target: Target): void {
    const outer = scope
    let hasMissed = false
    function onMissed(context: Context): void {
      hasMissed = true
      noteMissed('server', context, nameOf(type))
    }
    // `useId` has no position in the tree to go by at this stage, so each component gets a prefix of its own.
    setScope({
      ...outer,
      idPrefix: `${outer.idPrefix}${components++}`,
      onMissed: target.isInClient ? onMissed : undefined,
    })
    const effectsBefore = skippedEffects
    let output: unknown
    try {
      output = type.prototype?.isReactComponent ? renderClass(type, props) : callComponent(type, props, ref)
    } catch (thrown) {
      if (!isThenable(thrown)) {
        if (hasMissed && thrown instanceof Error) {
          const fix = `If it needs a context that a client component provides, move it to ${CLIENT_MODULE}.`
          addObstacle(`The server component <${nameOf(type)}> threw: ${thrown.message.slice(0, 200)} ${fix}`)
        }
        throw thrown
      }
      const promises = usedPromises
      setScope(outer)
      wait(thrown, () => {
        carryPromises(promises)
        resolveComponent(type, props, ref, target)
      })
      return
    } finally {
      setScope(outer)
    }
    // A function of a client module can make a component, as `motion.div` is made. Browsers do not know that component,
    // so it has run here as server code.
    if (skippedEffects > effectsBefore) {
      warnings.add(`<${nameOf(type)}> has effects, which never run in server code. Render it from ${CLIENT_MODULE}.`)
    }
    resolve(output, target)
  }

  resolve(root, { owner: result, field: 'tree', isInClient: false })
  return result
}
