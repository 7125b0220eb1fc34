import { isObject, type Json, type JsonObject, type JsonSchema } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import { describeValue } from './fields.js'

const MOST_CHOICES = 100
const LONGEST_ENTRY = 4096

/** Whether each dotted path leads to its wanted value, to one of its wanted values, or to a list that holds one. */
export function matchesWhen(when: JsonObject | undefined, data: unknown): boolean {
  return Object.entries(when ?? {}).every(([path, wanted]) => {
    let found = [data]
    for (const step of path.split('.')) {
      found = found.flatMap((value) => (hasOwn(value, step) ? [value[step]] : []))
    }
    return found.flat().some((value) => [wanted].flat().includes(value as never))
  })
}

function hasOwn(value: unknown, key: string): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, key)
}

/** Why one entry of `when` could never match data of this schema. */
export function whenFault(path: string, wanted: unknown, dataSchema: JsonSchema): string | undefined {
  // It is matched on the server's thread, in every request.
  if (JSON.stringify([path, wanted]).length > LONGEST_ENTRY) return `has too long an entry in "when": ${quote(path)}.`
  const choices = [wanted].flat()
  if (!choices.length || choices.length > MOST_CHOICES || choices.some((each) => typeof each === 'object' && each)) {
    const allowed = `Give a string, a number, a boolean or null, or a list of 1 to ${MOST_CHOICES} of them.`
    return `matches ${quote(path)} against ${describeValue(wanted)}. ${allowed}`
  }
  let schema: Json | undefined = dataSchema
  for (const step of path.split('.')) {
    // Only an object that lists all its fields can be known to lack one.
    if (!isObject(schema) || !isObject(schema.properties) || schema.additionalProperties) return undefined
    const fields: JsonObject = schema.properties
    if (!Object.hasOwn(fields, step)) {
      const known = Object.keys(fields)
      const fix = didYouMean(step, known) || (known.length ? ` It has ${known.join(', ')}.` : '')
      return `matches on ${quote(path)}, but the point's data has no ${quote(step)} there.${fix}`
    }
    schema = fields[step]
  }
  return undefined
}
