/** How a setting's schema is read. The server, which checks values, the guest and the console all go by this. */
import { isObject, type Json, type JsonObject, type JsonSchema } from '../common/json.js'

/** A text in several languages, by language tag. `default` is for every other language. */
export type Translations = { default: string } & Record<string, string>

export const LANGUAGE_TAG = /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-([A-Z]{2}|\d{3}))?$/

const TEXT_FORMATS: unknown[] = [undefined, 'textarea', 'rich-text', 'link']

/** `isObject`, for a value that is known to be JSON. */
export function isJsonObject(value: unknown): value is JsonObject {
  return isObject(value)
}

export function ownField(value: unknown, name: string): Json | undefined {
  return isJsonObject(value) && Object.hasOwn(value, name) ? value[name] : undefined
}

export function asSchema(part: unknown): JsonSchema {
  return isJsonObject(part) ? part : {}
}

export function propertiesOf(schema: JsonSchema): [name: string, schema: JsonSchema][] {
  return Object.entries(asSchema(schema.properties)).map(([name, part]) => [name, asSchema(part)])
}

export function alternativesOf({ oneOf, anyOf }: JsonSchema): JsonSchema[] {
  const parts = oneOf ?? anyOf
  return Array.isArray(parts) ? parts.map(asSchema) : []
}

/** The types of block that a schema offers: alternatives that each fix the property `type` to a text. */
export function blockTypesOf(schema: JsonSchema): Map<string, JsonSchema> | undefined {
  const types = alternativesOf(schema).map((part) => [asSchema(ownField(part.properties, 'type')).const, part] as const)
  const isTyped = types.length > 0 && types.every(([type]) => typeof type === 'string')
  return isTyped ? new Map(types as [string, JsonSchema][]) : undefined
}

/** For a block, the schema of its type. For any other value, the schema itself. */
export function schemaFor(schema: JsonSchema, value: unknown): JsonSchema {
  return blockTypesOf(schema)?.get(ownField(value, 'type') as string) ?? schema
}

export function itemSchema({ prefixItems, items }: JsonSchema, index: number): JsonSchema {
  return asSchema((Array.isArray(prefixItems) ? prefixItems[index] : undefined) ?? items)
}

export function isTranslatable(schema: JsonSchema): boolean {
  const isFree = !schema.enum && schema.const === undefined && alternativesOf(schema).length === 0
  const isText = schema.type === 'string' && isFree && TEXT_FORMATS.includes(schema.format)
  return isText && !schema.secret && schema.translatable !== false
}

export function isTranslated(schema: JsonSchema, value: unknown): value is Translations {
  return typeof ownField(value, 'default') === 'string' && isTranslatable(schema)
}

/** The text for `fr-CA` is that of `fr-CA`, else of `fr`, else of any other French, else the default. Empty text is none. */
export function translate(texts: Translations, locale: string): string {
  const wanted = `${locale.toLowerCase()}-`
  const language = wanted.slice(0, wanted.indexOf('-') + 1)
  const related = Object.keys(texts).filter((tag) => texts[tag] && `${tag}-`.startsWith(language))
  const fitting = related.filter((tag) => wanted.startsWith(`${tag.toLowerCase()}-`))
  return texts[fitting.sort((a, b) => b.length - a.length)[0] ?? related[0] ?? 'default'] as string
}

/** A schema's own default. A group without one has the defaults of its fields, if they all have one. */
export function defaultOf(schema: JsonSchema): Json | undefined {
  if (schema.default !== undefined) return schema.default
  const fields = propertiesOf(schema).map(([name, field]) => [name, defaultOf(field)])
  return fields.length > 0 && fields.every(([, value]) => value !== undefined) ? Object.fromEntries(fields) : undefined
}

type Path = (string | number)[]

/**
 * A copy of a setting's value, in which the fields that groups and blocks lack have their defaults. `visit` is called for
 * each part, from the inside out, and gives what takes its place. A translated text is one part.
 */
export function mapSetting(
  given: JsonSchema,
  value: Json,
  visit: (schema: JsonSchema, value: Json, path: Path) => Json,
  path: Path = [],
): Json {
  const schema = schemaFor(given, value)
  if (Array.isArray(value)) {
    const items = value.map((item, index) => mapSetting(itemSchema(schema, index), item, visit, [...path, index]))
    return visit(schema, items, path)
  }
  if (!isJsonObject(value) || isTranslated(schema, value)) return visit(schema, value, path)
  const missing = propertiesOf(schema).filter(([name]) => !Object.hasOwn(value, name))
  const fields = [...Object.entries(value), ...missing.map(([name, field]) => [name, defaultOf(field)] as const)]
  const mapped = fields.flatMap(([name, field]) => {
    const inner = asSchema(ownField(schema.properties, name) ?? schema.additionalProperties)
    return field === undefined ? [] : [[name, mapSetting(inner, field, visit, [...path, name])]]
  })
  return visit(schema, Object.fromEntries(mapped), path)
}
