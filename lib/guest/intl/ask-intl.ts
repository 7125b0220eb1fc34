import type { IntlNumber } from '../../protocol/intl.js'
import { ask, stringify } from '../bridge.js'

function tagsOf(locales: unknown): unknown {
  if (Array.isArray(locales)) return locales.map(String)
  return locales === undefined ? undefined : String(locales)
}

/**
 * Caches the subjects that have no options and at most one locale, since a sort asks for the same one thousands of
 * times.
 */
const plainSubjects: Record<string, Map<unknown, string>> = {}

/** Names one of the worker's own objects: its class, and what its constructor takes. */
export function subjectOf(kind: string, locales?: unknown, options?: unknown): string {
  if (options !== undefined || typeof locales === 'object')
    return stringify({ kind, locales: tagsOf(locales), options })
  plainSubjects[kind] ??= new Map()
  const subject = plainSubjects[kind].get(locales) ?? stringify({ kind, locales: tagsOf(locales) })
  plainSubjects[kind].set(locales, subject)
  return subject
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
  // Sorting makes so many of these that they go without JSON.
  if (method === 'compare') return ask('compare', subject, `${first}`, `${second}`)
  const args = stringify({ first: encode(first), second: encode(second) })
  return ask<{ value: Value }>('intl', subject, method, args).value
}
