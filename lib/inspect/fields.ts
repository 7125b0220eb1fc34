import { isObject } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import type { Findings, Path } from './findings.js'

const MOST_FIELDS = 100

/** The sandbox describes a function as `{ $function: true }`. */
export function isFunction(value: unknown): boolean {
  return isObject(value) && value.$function === true
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !isFunction(value)
}

export function describeValue(value: unknown): string {
  return isFunction(value) ? 'a function' : quote(value)
}

/** The entries of the object at `path`. Their number is capped, since each costs time on the server's thread. */
export function entriesOf(value: unknown, path: Path, example: string, findings: Findings): [string, unknown][] {
  const entries = isRecord(value) ? Object.entries(value) : undefined
  const field = quote(path.at(-1))
  if (!entries) findings.fault(path, `has ${describeValue(value)} as ${field}. Write it like ${example}.`)
  else if (entries.length > MOST_FIELDS) findings.fault(path, `has more than ${MOST_FIELDS} entries in ${field}.`)
  else return entries
  return []
}

/** A field that looks like a misspelt one is a fault. Any other unknown field is only ignored. */
export function checkFieldNames(object: object, known: string[], path: Path, findings: Findings): void {
  for (const name of Object.keys(object).slice(0, MOST_FIELDS)) {
    if (known.includes(name)) continue
    const suggestion = didYouMean(
      name,
      known.filter((each) => !Object.hasOwn(object, each)),
    )
    if (suggestion) findings.fault([...path, name], `has the unknown field ${quote(name)}.${suggestion}`)
    else findings.warn([...path, name], `has the unknown field ${quote(name)}, which is ignored.`)
  }
}
