import type { z } from 'zod'
import type { Json } from '../common/json.js'

/** JSON has no `undefined`, so a guest that gives nothing sends null. A schema may ask for either. */
export function parseGuestValue<Value>(schema: z.ZodType<Value>, value: Json): z.ZodSafeParseResult<Value> {
  const parsed = schema.safeParse(value)
  if (parsed.success || value !== null) return parsed
  const absent = schema.safeParse(undefined)
  return absent.success ? absent : parsed
}

/** The first few faults, on one line. */
export function faultsOf({ issues }: z.ZodError): string {
  return issues
    .slice(0, 3)
    .map(({ path, message }) => (path.length ? `${path.join('.')}: ${message}` : message))
    .join('; ')
}
