/** The kinds of component that are objects, not functions. `walk.ts` renders them. */
import { CONSUMER, CONTEXT, FORWARD_REF, LAZY, MEMO } from './element.js'
import { type Thenable, unwrap } from './thenable.js'

export interface Context {
  $$typeof: symbol
  defaultValue: unknown
  Provider?: Context
  Consumer?: object
}

export function createContext(defaultValue: unknown): Context {
  const context: Context = { $$typeof: CONTEXT, defaultValue }
  context.Provider = context
  context.Consumer = { $$typeof: CONSUMER, _context: context }
  return context
}

export function forwardRef(render: unknown): object {
  return { $$typeof: FORWARD_REF, render }
}

export function memo(type: unknown, compare: unknown = null): object {
  return { $$typeof: MEMO, type, compare }
}

export function lazy(load: () => Thenable): object {
  let loading: Thenable | undefined
  return {
    $$typeof: LAZY,
    resolve(): unknown {
      loading ??= load()
      return (unwrap(loading) as { default: unknown }).default
    },
  }
}
