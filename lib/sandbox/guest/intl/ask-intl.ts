import type { IntlNumber } from '../../protocol.intl.js'
import { ask, stringify } from '../bridge.js'

function tagsOf(locales: unknown): unknown {
  if (Array.isArray(locales)) return locales.map(String)
  return locales === undefined ? undefined : String(locales)
}

/** Names one of the worker's own objects: its class, and what its constructor takes. */
export function subjectOf(kind: string, locales?: unknown, options?: unknown): string {
  return stringify({ kind, locales: tagsOf(locales), options })
}

function encode(value: unknown): unknown {
  if (typeof value === 'string') return value
  if (typeof value === 'bigint') return { bigint: String(value) } satisfies IntlNumber
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { number: '-0' } satisfies IntlNumber
    return Number.isFinite(value) ? value : ({ number: String(value) } satisfies IntlNumber)
  }
  if (value === undefined) return undefined
  if (value === null) return null
  if (typeof value !== 'object') return value
  if (Symbol.iterator in value) return [...(value as Iterable<unknown>)]
  const primitive = value.valueOf()
  return typeof primitive === 'object' ? String(value) : encode(primitive)
}

/** Runs a method in the worker, so that the result is Node's. */
export function askIntl<Value>(subject: string, method: string, first?: unknown, second?: unknown): Value {
  return ask<{ value: Value }>('intl', subject, stringify({ method, first: encode(first), second: encode(second) }))
    .value
}
