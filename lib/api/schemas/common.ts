import { z } from 'zod'
import { ERROR_STATUS, type ErrorCode } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'

/** A time. In JSON it is ISO 8601, and a handler may give either that or milliseconds since the epoch. */
export const Time = z.codec(z.iso.datetime({ offset: true }), z.union([z.string(), z.number()]), {
  decode: (text) => text,
  encode: (time) => new Date(time).toISOString(),
})

// Values of these two come from `JSON.parse` or go to `JSON.stringify`, so there is nothing deeper to check.
export const AnyJson = z.unknown() as z.ZodType<Json, Json>
export const AnyObject = z.record(z.string(), z.unknown()) as z.ZodType<JsonObject, JsonObject>

/** One line that a person typed. */
export const Label = z
  .string()
  .trim()
  .min(1)
  .max(200)
  .regex(/^\P{Cc}*$/u, 'must not contain control characters')

/** A whole number in a query string. */
export function queryNumber(min: number, max: number): z.ZodCoercedNumber<number> {
  return z.coerce.number<number>().int().min(min).max(max)
}

export const PageQuery = z.strictObject({
  cursor: z.string().max(2000).optional().describe('The `cursor` of the page before.'),
  limit: queryNumber(1, 200).default(50),
})

export const SearchQuery = PageQuery.extend({ q: z.string().max(200).optional().describe('Text to search for.') })

export interface Page<Item> {
  items: Item[]
  cursor: string | null
}

export function page<Item, Sent>(item: z.ZodType<Item, Sent>): z.ZodType<Page<Item>, Page<Sent>> {
  return z.object({ items: z.array(item), cursor: z.string().nullable().describe('Null on the last page.') })
}

export const Diagnostic = z.object({ line: z.int(), column: z.int(), message: z.string() }).meta({ id: 'Diagnostic' })

export const Problem = z
  .object({
    status: z.int(),
    code: z.enum(Object.keys(ERROR_STATUS) as ErrorCode[]),
    detail: z.string(),
    limit: z.string().optional().describe('The name of the limit that was passed.'),
    diagnostics: z.array(Diagnostic).optional(),
  })
  .meta({ id: 'Problem' })
export type Problem = z.input<typeof Problem>
