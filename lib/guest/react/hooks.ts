/** Hooks as they behave on a server: one render, no effects, and state that changes only during that render. */
import { CONTEXT, type Props, type Untrusted } from './element.js'
import { positionId } from './position.js'
import { readContext, scope } from './scope.js'
import { isThenable, type Thenable, unwrap } from './thenable.js'

const MOST_RENDERS = 25
const BROWSER_ONLY = Symbol.for('react.recoverable')

/** The hooks of the component that is rendering. It is made by the first hook that needs it. */
interface Frame {
  cells: Untrusted[]
  nextCell: number
  ids: number
  /** What `use` was given. It outlives a wait, so a promise made during the render is not made again and again. */
  promises: Thenable[]
  nextPromise: number
  updated: boolean
}

/** Null outside a component, and undefined in one that has used no hook. */
let frame: Frame | null | undefined = null

/** The frame of the component that returned or threw last. */
export let lastFrame: Frame | undefined

function currentFrame(): Frame {
  if (frame === null) throw new Error('A hook was called outside a component, or after an await.')
  frame ??= { cells: [], nextCell: 0, ids: 0, promises: [], nextPromise: 0, updated: false }
  return frame
}

let carried: Thenable[] | undefined

/** Gives the next component the promises that it used before it had to wait. */
export function carryPromises(promises: Thenable[] | undefined): void {
  carried = promises
}

export function callComponent(component: Untrusted, props: Props, ref?: unknown): unknown {
  frame = undefined as Frame | undefined
  if (carried) {
    currentFrame().promises = carried
    carried = undefined
  }
  try {
    let output = component(props, ref)
    for (let renders = 1; frame?.updated; renders++) {
      if (renders > MOST_RENDERS) throw new Error('A component sets its state on every render, without end.')
      Object.assign(frame, { nextCell: 0, ids: 0, nextPromise: 0, updated: false })
      output = component(props, ref)
    }
    return output
  } finally {
    lastFrame = frame
    frame = null
  }
}

function useCell<Cell>(create: (owner: Frame) => Cell): Cell {
  const owner = currentFrame()
  const index = owner.nextCell++
  owner.cells[index] ??= create(owner)
  return owner.cells[index]
}

function useReducer(reducer: Untrusted, initial: unknown, init?: (initial: unknown) => unknown): unknown[] {
  const cell = useCell((owner) => {
    const actions: unknown[] = []
    function dispatch(action: unknown): void {
      if (frame !== owner) return
      actions.push(action)
      owner.updated = true
    }
    return { state: init ? init(initial) : initial, actions, dispatch }
  })
  while (cell.actions.length > 0) cell.state = reducer(cell.state, cell.actions.shift())
  return [cell.state, cell.dispatch]
}

const nextState = (state: unknown, action: unknown): unknown => (typeof action === 'function' ? action(state) : action)
const firstState = (initial: unknown): unknown => (typeof initial === 'function' ? initial() : initial)

function useMemo(compute: () => unknown, inputs?: unknown[]): unknown {
  const cell = useCell<{ value?: unknown; inputs?: unknown[] }>(() => ({}))
  if (!inputs || !cell.inputs?.every((input, index) => Object.is(input, inputs[index]))) {
    cell.value = compute()
    cell.inputs = inputs
  }
  return cell.value
}

function useId(): string {
  const earlier = currentFrame().ids++
  return `_${scope.idPrefix}R_${positionId()}${earlier ? `H${earlier.toString(32)}` : ''}_`
}

function use(usable: Untrusted): unknown {
  if (usable?.$$typeof === CONTEXT) return readContext(usable)
  if (usable?.$$typeof === BROWSER_ONLY) throw new Error('use(browser()) works only under Suspense in an island.')
  if (!isThenable(usable)) throw new Error('use() takes a promise or a context.')
  const owner = currentFrame()
  const index = owner.nextPromise++
  owner.promises[index] ??= usable
  return unwrap(owner.promises[index])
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

export const hooks = {
  use,
  useId,
  useMemo,
  useReducer,
  useSyncExternalStore,
  useContext: readContext,
  useState: (initial: unknown): unknown[] => useReducer(nextState, initial, firstState),
  useRef: (current: unknown): object => useCell(() => ({ current })),
  useCallback: (callback: unknown, inputs?: unknown[]): unknown => useMemo(() => callback, inputs),
  useDeferredValue: (value: unknown, initial: unknown = value): unknown => initial,
  useTransition: (): unknown[] => [false, notWhileRendering],
  useOptimistic: (state: unknown): unknown[] => [state, notWhileRendering],
  useActionState: (_action: unknown, state: unknown): unknown[] => [state, notWhileRendering, false],
  useEffectEvent: (): unknown => notWhileRendering,
  useEffect: ignore,
  useLayoutEffect: ignore,
  useInsertionEffect: ignore,
  useImperativeHandle: ignore,
  useDebugValue: ignore,
}
