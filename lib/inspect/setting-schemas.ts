import { z } from 'zod'
import { isObject, type JsonSchema } from '../common/json.js'
import { quote } from '../compiler/diagnostics.js'
import { defaultOf } from '../protocol/settings.js'
import { isDeeperThan } from '../sandbox/depth.js'
import { describeValue, entriesOf, isRecord } from './fields.js'
import type { Findings } from './findings.js'
import { schemaFault, withinBudget } from './schema.js'
import { settingFault } from './settings.js'
import type { Manifest } from './types.js'

const NAME = /^[A-Za-z][\w.-]{0,63}$/
const LONGEST_TEXT = 64 * 1024
const EXAMPLE = "{ type: 'string', default: 'Hello' }"

function compiles(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, 'u'))
  } catch {
    return false
  }
}

const type = z.enum(['string', 'number', 'integer', 'boolean', 'array', 'object', 'null'])
const pattern = z.string().max(1000).refine(compiles, 'not a regular expression')
const most = z.int().min(0)
/** Capped, because a placeholder of this size is made for the trial. */
const least = most.max(1000)
const noReference = z.never('references are not supported, so write the schema out')
const part: z.ZodType = z.lazy(() => z.union([z.boolean(), keywords]))
const parts = z.array(part).min(1)

/** The keywords that are kept. As JSON Schema has it, any other is ignored; here it is also dropped. */
const keywords = z
  .object({
    $ref: noReference,
    $dynamicRef: noReference,
    $recursiveRef: noReference,
    type: z.union([type, z.array(type).min(1)], `use one of ${type.options.join(', ')}`),
    title: z.string(),
    description: z.string(),
    secret: z.boolean(),
    translatable: z.boolean().catch(true),
    default: z.unknown(),
    examples: z.array(z.unknown()),
    const: z.unknown(),
    enum: z.array(z.unknown()).min(1),
    minimum: z.number(),
    maximum: z.number(),
    exclusiveMinimum: z.number(),
    exclusiveMaximum: z.number(),
    multipleOf: z.number().positive(),
    minLength: least,
    maxLength: most,
    pattern,
    format: z
      .string()
      .regex(/^[a-z][a-z0-9-]*$/)
      .refine((name) => name !== 'constructor'),
    items: part,
    prefixItems: parts,
    contains: part,
    minContains: most,
    maxContains: most,
    unevaluatedItems: part,
    minItems: least,
    maxItems: most,
    uniqueItems: z.boolean(),
    properties: z.record(z.string(), part),
    patternProperties: z.record(pattern, part),
    additionalProperties: part,
    unevaluatedProperties: part,
    propertyNames: part,
    // Forms and older drafts write `required: true`. That is dropped, as a setting is required if it has no default.
    required: z.preprocess((value) => (typeof value === 'boolean' ? undefined : value), z.array(z.string()).optional()),
    dependentRequired: z.record(z.string(), z.array(z.string())),
    dependentSchemas: z.record(z.string(), part),
    minProperties: most,
    maxProperties: most,
    allOf: parts,
    anyOf: parts,
    oneOf: parts,
    not: part,
    if: part,
    // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
    then: part,
    else: part,
  })
  .partial()

/** `settings` of the definition. Schemas that come out of here are small, shallow and free of references. */
export function readSettingSchemas(settings: unknown, findings: Findings): Manifest['settings'] {
  if (isDeeperThan(settings, 16) || JSON.stringify(settings).length > LONGEST_TEXT) {
    findings.fault(
      ['settings'],
      'has settings that are too large or too deeply nested. Keep them under 64 KiB and 16 levels.',
    )
    return {}
  }
  const schemas: Manifest['settings'] = {}
  for (const [name, given] of entriesOf(settings, ['settings'], `{ heading: ${EXAMPLE} }`, findings)) {
    const path = ['settings', name]
    const parsed = keywords.safeParse(given)
    if (!NAME.test(name)) {
      findings.fault(
        path,
        `names a setting ${quote(name)}. Start with a letter, and use up to 64 letters, digits, "_", "." or "-".`,
      )
    } else if (!isRecord(given)) {
      findings.fault(
        path,
        `describes the setting "${name}" with ${describeValue(given)}. Give a JSON Schema, like ${EXAMPLE}.`,
      )
    } else if (parsed.success) {
      schemas[name] = parsed.data as JsonSchema
      if (given.required === false && given.default === undefined) {
        findings.warn([...path, 'required'], `gives the setting "${name}" no default, so it is required. Add one.`)
      }
      const ignored = Object.keys(given).find((keyword) => !Object.hasOwn(parsed.data, keyword))
      if (ignored) findings.warn([...path, ignored], `gives the setting "${name}" ${quote(ignored)}, which is ignored.`)
    } else {
      for (const issue of parsed.error.issues.map(innermost)) {
        const keyword = issue.path.map(String)
        const value = keyword.reduce<unknown>((each, step) => (isObject(each) ? each[step] : each), given)
        const message = `gives the setting "${name}" ${describeValue(value)} as ${quote(keyword.join('.'))}: ${issue.message}.`
        findings.fault([...path, ...keyword], message)
      }
    }
  }
  checkDefaults(schemas, findings)
  return schemas
}

/** A subschema may be a boolean or an object. This finds its fault as an object, which says more than the union's. */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  const inner = issue.code === 'invalid_union' ? issue.errors.at(-1)?.[0] : undefined
  return inner?.path.length ? innermost({ ...inner, path: [...issue.path, ...inner.path] }) : issue
}

/** Checks each default against its schema. A group also gets its fields' defaults as its own, if they fit it. */
function checkDefaults(schemas: Manifest['settings'], findings: Findings): void {
  const defaults = Object.entries(schemas).filter(([, schema]) => defaultOf(schema) !== undefined)
  let current = ''
  const check = (): boolean => {
    for (const [name, schema] of defaults) {
      current = name
      const value = defaultOf(schema) ?? null
      const fault = settingFault(schema, value)
      if (!fault) schema.default = value
      if (!fault || schema.default === undefined) continue
      const message = `gives the setting "${name}" the default ${describeValue(value)}, which breaks its own schema. ${fault}`
      // A default that only Standin's own formats object to is still valid JSON Schema.
      findings[schemaFault(schema, value) ? 'fault' : 'warn'](['settings', name, 'default'], message)
    }
    return true
  }
  if (defaults.length && !withinBudget(check)) {
    findings.fault(
      ['settings', current],
      `has a setting "${current}" whose default takes too long to check. Simplify its "pattern".`,
    )
  }
}
