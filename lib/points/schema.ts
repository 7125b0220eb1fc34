/**
 * The host's schemas come from the host's own copy of zod, which may be any version of zod 4, classic or mini. Standin
 * uses only what all of those share: `parse`, `safeParse`, and the `_zod` property that zod documents for libraries.
 */
import { z } from 'zod'
import type { JsonSchema } from '../common/json.js'

/**
 * zod's own types name its minor version, so they would refuse a schema from any copy but ours.
 */
export interface Zod4Schema<Value> {
  readonly _zod: { readonly output: Value }
}

/** No value has this type. TypeScript prints it as a hint when it refuses a schema of another library. */
export type SchemaHint = "a schema of zod 4: import { z } from 'zod/v4' (zod 3.25 or later)"

/** Gives undefined for a schema of zod 4. For any other value, it says what that is and what to use instead. */
export function zodSchemaFault(given: unknown): string | undefined {
  const { _zod, safeParse, '~standard': standard } = Object(given)
  if (_zod?.version?.major === 4 && typeof safeParse === 'function') return undefined
  if (!_zod && typeof Object(given)._def?.typeName === 'string') {
    return (
      "is a schema of zod 3. Write it with zod 4: import { z } from 'zod/v4'. That import needs zod 3.25 or later " +
      '(npm install zod@3.25), and your other schemas can stay as they are.'
    )
  }
  const what =
    standard?.vendor && standard.vendor !== 'zod' ? `is a schema of ${standard.vendor}` : 'is not a schema of zod 4'
  return `${what}. Write it with zod 4 (npm install zod): import { z } from 'zod/v4', then z.object({ … }).`
}

/** Before 4.1.13, each copy of zod keeps descriptions in a registry of its own, which only `meta()` can read. */
const descriptions = Object.assign(z.registry<z.GlobalMeta>(), {
  get: (schema: Partial<z.ZodType>) => (schema.meta ? schema.meta() : z.globalRegistry.get(schema as z.ZodType)),
})

const OPTIONS = {
  unrepresentable: 'any',
  override({ zodSchema, jsonSchema }) {
    if (zodSchema._zod.def.type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' })
  },
} satisfies z.core.ToJSONSchemaParams

/**
 * `io` is the side of the schema that a plugin meets: it sends `input` and receives `output`. From 4.2 on, a classic
 * schema converts itself, through Standard JSON Schema, and must: our converter would drop parts of it.
 */
export function toJsonSchema(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
  const { $schema: _dialect, ...rest } =
    schema['~standard'].jsonSchema?.[io]({ target: 'draft-2020-12', libraryOptions: OPTIONS }) ??
    z.toJSONSchema(schema, { ...OPTIONS, io, metadata: descriptions })
  return JSON.parse(JSON.stringify(rest))
}
