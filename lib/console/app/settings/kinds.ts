/** Decides from a schema which control draws it. */
import type { Json, JsonSchema } from '../../../common/json.js'
import {
  alternativesOf,
  asSchema,
  blockTypesOf,
  defaultOf,
  isJsonObject,
  propertiesOf,
} from '../../../protocol/settings.js'
import { plainText } from '../ui/format.js'
import { numeric, textOf } from './control.js'

export type Kind =
  | 'select'
  | 'ticks'
  | 'boolean'
  | 'number'
  | 'colour'
  | 'media'
  | 'text'
  | 'block'
  | 'group'
  | 'tuple'
  | 'list'
  | 'pairs'
  | 'json'

const HEX_COLOUR = /^#[0-9a-f]{6}$/i

/** The values that a schema lists, each with its label. */
export function optionsOf(schema: JsonSchema): [value: Json, label: string][] | undefined {
  if (Array.isArray(schema.enum)) return schema.enum.map((value) => [value, plainText(value) || 'None'])
  const listed = schema.const === undefined ? alternativesOf(schema) : [schema]
  if (!listed.length || listed.some((each) => each.const === undefined)) return undefined
  return listed.map((each) => [each.const ?? null, textOf(each.title) || plainText(each.const)])
}

/** The schema that these values suggest. Undefined unless they are all of one type. */
function inferred(values: Json[]): JsonSchema | undefined {
  const [first] = values
  if (first === undefined || values.some((each) => each === null || typeof each !== typeof first)) return undefined
  if (values.every(Array.isArray)) return { type: 'array', items: inferred(values.flat()) ?? true }
  if (typeof first !== 'object') return { type: typeof first }
  if (!values.every(isJsonObject)) return undefined
  const names = [...new Set(values.flatMap(Object.keys))]
  const fields = names.map((name) => [
    name,
    inferred(values.flatMap((each) => (name in each ? [each[name] ?? null] : []))) ?? true,
  ])
  return { type: 'object', properties: Object.fromEntries(fields) }
}

/**
 * The schema with all that a control needs spelled out. "This or null" is drawn as "this", and what a schema leaves open
 * is taken from its default. Gives the same object when there is nothing to add.
 */
export function drawable(schema: JsonSchema): JsonSchema {
  if (optionsOf(schema) || blockTypesOf(schema)) return schema
  const { oneOf: _oneOf, anyOf: _anyOf, ...rest } = schema
  const [only, ...others] = alternativesOf(schema).filter(({ type }) => type !== 'null')
  if (only && !others.length) return drawable({ ...only, ...rest })
  if (Array.isArray(schema.type)) {
    const [type, second] = schema.type.filter((each) => each !== 'null')
    return type && !second ? drawable({ ...schema, type }) : schema
  }
  const { type, properties, additionalProperties, items, prefixItems } = schema
  if (!type && properties) return { ...schema, type: 'object' }
  if (!type && (items || prefixItems)) return { ...schema, type: 'array' }
  const isOpen =
    type === 'array' ? !items && !prefixItems : type === 'object' ? !properties && !additionalProperties : !type
  const guess = isOpen && !only && inferred([schema.default === undefined ? '' : schema.default])
  return guess && (type ?? guess.type) === guess.type ? { ...guess, ...schema } : schema
}

export function kindOf(schema: JsonSchema): Kind {
  const { type, format, items } = schema
  if (optionsOf(schema)) return 'select'
  if (blockTypesOf(schema)) return 'block'
  if (type === 'boolean') return 'boolean'
  if (type === 'number' || type === 'integer') return 'number'
  if (type === 'string') {
    if (format === 'color' || (!format && HEX_COLOUR.test(textOf(schema.default)))) return 'colour'
    return format === 'image' || format === 'font' ? 'media' : 'text'
  }
  if (type === 'object') {
    if (propertiesOf(schema).length) return 'group'
    return isJsonObject(schema.additionalProperties) ? 'pairs' : 'json'
  }
  if (type !== 'array') return 'json'
  if (schema.prefixItems) return isJsonObject(items) ? 'json' : 'tuple'
  if (!isJsonObject(items)) return 'json'
  return schema.uniqueItems && optionsOf(items) ? 'ticks' : 'list'
}

/** What a new item of a list starts as: its defaults, and something plain for each field that it must have. */
export function startingValue(given: JsonSchema): Json {
  const schema = drawable(given)
  if (schema.default !== undefined) return schema.default
  switch (kindOf(schema)) {
    case 'select':
      return optionsOf(schema)?.[0]?.[0] ?? null
    case 'block':
      return startingValue(asSchema(alternativesOf(schema)[0]))
    case 'group': {
      const needed = ([name, field]: [string, JsonSchema]): boolean =>
        field.const !== undefined || defaultOf(field) !== undefined || [schema.required].flat().includes(name)
      return Object.fromEntries(
        propertiesOf(schema)
          .filter(needed)
          .map(([name, field]) => [name, startingValue(field)]),
      )
    }
    case 'tuple':
      return [schema.prefixItems].flat().map((part) => startingValue(asSchema(part)))
    case 'number':
      return numeric(schema.minimum) ?? 0
    case 'boolean':
      return false
    default:
      return schema.type === 'array' ? [] : schema.type === 'object' ? {} : ''
  }
}
