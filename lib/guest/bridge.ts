import type { BridgeName } from '../protocol/turn.js'

/**
 * The guest's only way out. It is a parameter of the function that wraps this bundle, so a plugin's code cannot refer
 * to it.
 */
declare const host: (name: BridgeName, first: string, second?: string, third?: string) => string | undefined

/** Taken before any plugin runs, since a plugin may replace them. */
export const { parse, stringify } = JSON

export function tell(name: BridgeName, first: string, second: string): void {
  host(name, first, second)
}

/** Takes one of the call's inputs. From then on, the worker counts the call's result as depending on it. */
export function take(name: string): unknown {
  const json = host('take', name)
  return json && parse(json)
}

/** Has the worker compute a value. An answer that starts with `!` is an error, thrown here as Node threw it. */
export function ask<Value>(name: BridgeName, first: string, second?: string, third?: string): Value {
  const answer = host(name, first, second, third) as string
  if (answer[0] !== '!') return parse(answer)
  const [kind, message] = parse(answer.slice(1))
  throw kind === 'RangeError' ? new RangeError(message) : new TypeError(message)
}
