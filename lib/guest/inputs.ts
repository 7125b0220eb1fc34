import type { InputName } from '../protocol/inputs.js'
import { take } from './bridge.js'

const values: Partial<Record<InputName, unknown>> = Object.create(null)

/** Takes an input from the worker, the first time that it is asked for. */
export function input<Value>(name: InputName): Value {
  if (!(name in values)) values[name] = take(name)
  return values[name] as Value
}

/** Gives an object fields that are computed when they are first read. Otherwise they behave as plain ones. */
export function withLazyFields<Target extends object>(target: Target, fields: Record<string, () => unknown>): Target {
  for (const [name, compute] of Object.entries(fields)) {
    let isKnown = false
    let value: unknown
    Object.defineProperty(target, name, {
      enumerable: true,
      configurable: true,
      get() {
        if (!isKnown) value = compute()
        isKnown = true
        return value
      },
      set(given) {
        isKnown = true
        value = given
      },
    })
  }
  return target
}
