import { z } from 'zod'
import { StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import { type Limits, limitError } from '../common/limits.js'
import type { HostCalls } from '../protocol/call.js'
import { EVENT_NAME } from './capabilities.js'

/** What a guest asked of the host, with checked arguments. */
export type HostCall = { [Name in keyof HostCalls]: { name: Name; args: HostCalls[Name]['args'] } }[keyof HostCalls]

const LARGEST_PAGE = 1000

/** Arguments were parsed from JSON text, so whatever is present is JSON. */
const json = z
  .unknown()
  .optional()
  .transform((value) => (value ?? null) as Json)
const collection = z.string().regex(/^[\w.-]{1,64}$/, 'use 1 to 64 letters, digits, "_", "." or "-"')
/** Databases store neither NUL nor half a surrogate pair. */
const id = z.string().regex(/^[^\p{Cc}\p{Cs}]{1,256}$/u, 'use 1 to 256 characters, without control characters')

const ARGUMENTS: { [Name in keyof HostCalls]: z.ZodType<HostCalls[Name]['args']> } = {
  'storage.get': z.object({ collection, id }),
  'storage.put': z.object({ collection, id, value: json }),
  'storage.delete': z.object({ collection, id }),
  'storage.list': z.object({
    collection,
    where: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])).optional(),
    order: z.enum(['asc', 'desc']).optional(),
    limit: z.int().min(1).max(LARGEST_PAGE).optional(),
    cursor: id.nullish().transform((cursor) => cursor ?? undefined),
  }),
  service: z.object({ service: z.string().max(100), method: z.string().max(100), input: json }),
  fetch: z.object({
    url: z.url({ protocol: /^https?$/, error: 'use a whole http or https URL' }),
    method: z.string().regex(/^[A-Za-z]{1,16}$/, 'use a method such as "GET"'),
    headers: z.array(z.tuple([z.string(), z.string()])).max(100),
    body: z.string().nullable(),
  }),
  emit: z.object({ name: z.string().regex(EVENT_NAME, 'write it like "review.added"'), data: json }),
}

function checkSize(value: Json, limit: 'documentBytes' | 'eventBytes', limits: Limits, what: string): void {
  if (Buffer.byteLength(JSON.stringify(value)) > limits[limit]) throw limitError(limit, limits[limit], what)
}

/** Checks the name, the arguments and their size. Capabilities are checked apart, by `requireCapability`. */
export function parseHostCall(name: string, args: unknown, limits: Limits): HostCall {
  if (!Object.hasOwn(ARGUMENTS, name)) throw new StandinError('host-call-failed', 'The host has no such call.')
  const parsed = ARGUMENTS[name as keyof HostCalls].safeParse(args)
  if (!parsed.success) {
    const faults = parsed.error.issues.slice(0, 3).map(({ path, message }) => `${path.join('.')}: ${message}`)
    throw new StandinError('host-call-failed', `${name} was given a bad argument. ${faults.join('; ')}.`)
  }
  const call = { name, args: parsed.data } as HostCall
  if (call.name === 'storage.put') checkSize(call.args.value, 'documentBytes', limits, 'The document is too large')
  if (call.name === 'emit') checkSize(call.args.data, 'eventBytes', limits, 'The event is too large')
  return call
}

export function capabilityFor(call: HostCall): string {
  if (call.name === 'service') return `service:${call.args.service}`
  if (call.name === 'fetch') return `fetch:${new URL(call.args.url).host}`
  return call.name === 'emit' ? 'events' : 'storage'
}
