import { StandinError } from '../common/errors.js'
import { isObject, type Json, type JsonObject, type JsonSchema } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import { isDeeperThan } from '../sandbox/depth.js'
import { withinBudget } from './schema.js'
import { valueFault } from './setting-values.js'

const DEEPEST = 16
const MOST_FAULTS = 10

/** Why a setting cannot have this value. A secret's value is never repeated. */
export function settingFault(schema: JsonSchema, value: Json): string | undefined {
  if (isDeeperThan(value, DEEPEST)) return `It is nested more than ${DEEPEST} levels deep.`
  const fault = valueFault(schema, value)
  return fault && schema.secret ? 'It does not fit its schema.' : fault
}

/** What a plugin is given: the admin's values, checked, and the defaults. `schemas` come from a manifest. */
export function resolveSettings(schemas: Record<string, JsonSchema>, given: unknown = {}): JsonObject {
  if (!isObject(given)) throw new StandinError('settings-invalid', 'The settings must be an object.')
  const names = Object.keys(schemas)
  const faults = Object.keys(given)
    .filter((name) => !Object.hasOwn(schemas, name))
    .slice(0, MOST_FAULTS)
    .map((name) => `${quote(name)} is not a setting of this plugin.${didYouMean(name, names)}`)
  const settings: JsonObject = {}
  const unchecked: [string, JsonSchema, Json][] = []
  for (const [name, schema] of Object.entries(schemas)) {
    const own = Object.hasOwn(given, name) ? (given[name] as Json | undefined) : undefined
    const value = own === undefined ? schema.default : own
    if (value === undefined) faults.push(`The setting "${name}" has no default, so it must be given.`)
    else settings[name] = value
    if (own !== undefined) unchecked.push([name, schema, own])
  }
  if (unchecked.length) faults.push(...valueFaults(unchecked))
  if (faults.length) throw new StandinError('settings-invalid', faults.slice(0, MOST_FAULTS).join(' '))
  return settings
}

function valueFaults(values: [string, JsonSchema, Json][]): string[] {
  let current = ''
  const faults = withinBudget(() =>
    values.flatMap(([name, schema, value]) => {
      current = name
      const fault = settingFault(schema, value)
      return fault ? `The setting "${name}" cannot be ${schema.secret ? 'this value' : quote(value)}. ${fault}` : []
    }),
  )
  return faults ?? [`The setting "${current}" takes too long to check. Shorten it, or simplify its "pattern".`]
}
