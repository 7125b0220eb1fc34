import { isObject } from '../common/json.js'
import { malformed } from './refuse.js'

/** The value of a prop, as React would meet it. All that matters of an object is its text and that it is truthy. */
export type Value = string | number | boolean | null | { toString(): string }

/** Decodes a `WireValue`, the form in which a prop's value leaves the guest. */
export function readValue(wire: unknown): Value {
  if (typeof wire === 'string' || typeof wire === 'number' || typeof wire === 'boolean' || wire === null) return wire
  if (!isObject(wire)) malformed()
  const { number, object } = wire
  if (typeof number === 'string') return Number(number)
  return typeof object === 'string' ? { toString: () => object } : malformed()
}

export function isFunction(wire: unknown): boolean {
  return isObject(wire) && wire.function === true
}
