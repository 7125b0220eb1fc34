/** Hooks as they behave on a server: one render, no effects, and state that changes only during that render. */
import { CONTEXT, type Props, type Untrusted } from './element.js'
import { idPrefix } from './id-prefix.js'
import { originOf, tracing } from './origins.js'
import { positionId } from './position.js'
import { readContext, scope } from './scope.js'
import { isThenable, type Thenable, unwrap } from './thenable.js'

const MOST_RENDERS = 25
const BROWSER_ONLY = Symbol.for('react.recoverable')

/**
 * What the hooks of the running component remember, in the order of their calls. It is needed only if the component
 * sets its state while it renders. A library calls thousands of hooks for one page, and in QuickJS an object or a call
 * is dear, so all components use this one list and each hook does its own bookkeeping.
 */
const cells: Untrusted[] = []
let nextCell = 0
/**
 * How many cells the running component filled in its previous pass, if it is rendering again. It is -1 outside a
 * component.
 */
let keptCells = -1
/** Tells one call of a component from all others. */
let componentCall = 0
/** The actions that the running component has dispatched, by the cell of their state. */
let updates: Map<number, unknown[]> | undefined
let isUpdated = false
let nextPromise = 0
let carried: Thenable[] | undefined

/** How many times the last component that ran called `useId`. */
export let takenIds = 0

/**
 * The promises that the last component gave to `use`. They outlive a wait, so a promise made in a render is not made
 * again and again.
 */
export let usedPromises: Thenable[] | undefined

/** Gives the next component the promises that it used before it had to wait. */
export function carryPromises(promises: Thenable[] | undefined): void {
  carried = promises
}

export function callComponent(component: Untrusted, props: Props, ref?: unknown): unknown {
  if (tracing.isOn) tracing.running = originOf(props)
  keptCells = nextCell = takenIds = nextPromise = 0
  usedPromises = carried
  carried = updates = undefined
  isUpdated = false
  try {
    const output = component(props, ref)
    return isUpdated ? renderAgain(component, props, ref) : output
  } finally {
    keptCells = -1
    componentCall++
  }
}

function renderAgain(component: Untrusted, props: Props, ref: unknown): unknown {
  for (let renders = 1; renders <= MOST_RENDERS; renders++) {
    keptCells = nextCell
    nextCell = takenIds = nextPromise = 0
    isUpdated = false
    const output = component(props, ref)
    if (!isUpdated) return output
  }
  throw new Error('A component sets its state on every render, without end.')
}

function requireComponent(): void {
  if (keptCells < 0) throw new Error('A hook was called outside a component, or after an await.')
}

/**
 * Whether the cell was filled in the component's previous pass. Hooks ask only when `keptCells` is not 0, which is
 * rare.
 */
function isKept(cell: number): boolean {
  requireComponent()
  return cell < keptCells
}

function useRef(current: unknown): object {
  const cell = nextCell++
  if (!keptCells || !isKept(cell)) cells[cell] = { current }
  return cells[cell]
}

function keepsMemo(cell: number, inputs: unknown[] | undefined): boolean {
  return isKept(cell) && !!inputs && cells[cell + 1]?.every((old: unknown, at: number) => Object.is(old, inputs[at]))
}

function useCallback(callback: unknown, inputs?: unknown[]): unknown {
  const cell = nextCell
  nextCell += 2
  if (keptCells && keepsMemo(cell, inputs)) return cells[cell]
  cells[cell] = callback
  cells[cell + 1] = inputs
  return callback
}

function useMemo(compute: () => unknown, inputs?: unknown[]): unknown {
  const cell = nextCell
  nextCell += 2
  if (keptCells && keepsMemo(cell, inputs)) return cells[cell]
  const value = compute()
  cells[cell] = value
  cells[cell + 1] = inputs
  return value
}

function dispatch(owner: number, cell: number, action: unknown): void {
  if (owner !== componentCall) return
  updates ??= new Map()
  updates.set(cell, [...(updates.get(cell) ?? []), action])
  isUpdated = true
}

function firstState(cell: number, state: unknown): unknown[] {
  const owner = componentCall
  const pair = [state, (action: unknown) => dispatch(owner, cell, action)]
  cells[cell] = pair
  return pair
}

function updatedState(cell: number, reducer: Untrusted): unknown[] {
  const [state, setState] = cells[cell]
  const actions = updates?.get(cell) ?? []
  updates?.delete(cell)
  cells[cell] = [actions.reduce((before, action) => reducer(before, action), state), setState]
  return cells[cell]
}

function useReducer(reducer: unknown, initial: unknown, init?: (initial: unknown) => unknown): unknown[] {
  const cell = nextCell++
  if (keptCells && isKept(cell)) return updatedState(cell, reducer)
  return firstState(cell, init ? init(initial) : initial)
}

const nextState = (state: unknown, action: unknown): unknown => (typeof action === 'function' ? action(state) : action)

function useState(initial: unknown): unknown[] {
  const cell = nextCell++
  if (keptCells && isKept(cell)) return updatedState(cell, nextState)
  return firstState(cell, typeof initial === 'function' ? initial() : initial)
}

/**
 * The prefix of this render's ids. It is taken on first use, so that the render of a slot without ids can be reused at
 * every place on a page.
 */
let renderPrefix: string | undefined

function useId(): string {
  requireComponent()
  const earlier = takenIds++
  renderPrefix ??= idPrefix(0)
  const prefix = scope.island ? scope.idPrefix : renderPrefix + scope.idPrefix
  return `_${prefix}R_${positionId()}${earlier ? `H${earlier.toString(32)}` : ''}_`
}

function use(usable: Untrusted): unknown {
  if (usable?.$$typeof === CONTEXT) return readContext(usable)
  if (usable?.$$typeof === BROWSER_ONLY) throw new Error('use(browser()) works only under Suspense in an island.')
  if (!isThenable(usable)) throw new Error('use() takes a promise or a context.')
  requireComponent()
  const index = nextPromise++
  usedPromises ??= []
  usedPromises[index] ??= usable
  return unwrap(usedPromises[index])
}

function useSyncExternalStore(_subscribe: unknown, _snapshot: unknown, serverSnapshot?: () => unknown): unknown {
  if (!serverSnapshot) throw new Error('On the server, useSyncExternalStore needs its third argument.')
  return serverSnapshot()
}

export function browser(): object {
  return { $$typeof: BROWSER_ONLY }
}

function notWhileRendering(): never {
  throw new Error('This function cannot be called during a render on the server.')
}

function ignore(): void {}

/** How many effects have been asked for. None of them runs. */
export let skippedEffects = 0

function skipEffect(): void {
  skippedEffects++
}

export const hooks = {
  use,
  useId,
  useMemo,
  useReducer,
  useSyncExternalStore,
  useContext: readContext,
  useState,
  useRef,
  useCallback,
  useDeferredValue: (value: unknown, initial: unknown = value): unknown => initial,
  useTransition: (): unknown[] => [false, notWhileRendering],
  useOptimistic: (state: unknown): unknown[] => [state, notWhileRendering],
  useActionState: (_action: unknown, state: unknown): unknown[] => [state, notWhileRendering, false],
  useEffectEvent: (): unknown => notWhileRendering,
  useEffect: skipEffect,
  useLayoutEffect: skipEffect,
  useInsertionEffect: ignore,
  useImperativeHandle: ignore,
  useDebugValue: ignore,
}
