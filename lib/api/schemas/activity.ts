import { z } from 'zod'
import { OBSTACLES } from '../../common/reuse.js'
import { AnyJson, queryNumber, SearchQuery, Time } from './common.js'

const Level = z.enum(['debug', 'info', 'warn', 'error'])
const Side = z.enum(['stable', 'rollout', 'preview'])

const shared = z.literal(true).optional().describe("Set for a plugin of the platform's.")

const filters = {
  plugin: z
    .string()
    .max(200)
    .optional()
    .describe('`shared:<name>` is a shared plugin, whatever the tenant has of its own.'),
  version: queryNumber(0, 2 ** 31 - 1).optional(),
  point: z.string().max(200).optional(),
  side: Side.optional(),
}

export const LogQuery = SearchQuery.extend({
  ...filters,
  level: Level.optional().describe('This level and those above it.'),
  after: z.string().max(200).optional().describe('To follow: the `tail` of the last answer. Gives newer entries only.'),
})

export const LogEntry = z
  .object({
    id: z.string(),
    at: Time,
    plugin: z.string(),
    shared,
    version: z.int().describe('0 for a draft.'),
    point: z.string(),
    side: Side,
    level: Level,
    message: z.string(),
    code: z.string().nullable().describe('The error code of a failure.'),
    line: z.int().nullable(),
    column: z.int().nullable(),
  })
  .meta({ id: 'LogEntry' })
export type LogEntry = z.input<typeof LogEntry>

export const Logs = z.object({
  items: z.array(LogEntry).describe('Newest first; with `after`, oldest first.'),
  cursor: z.string().nullable(),
  tail: z.string().describe('Send it as `after` to get what is logged from now on.'),
})

export const StatsQuery = z.strictObject({ ...filters, minutes: queryNumber(1, 7 * 24 * 60).default(60) })

export const Figures = z.object({
  requests: z.int(),
  failures: z.int(),
  p50: z.number().nullable().describe('Milliseconds. Null without requests.'),
  p95: z.number().nullable(),
})

export const Stats = z
  .object({
    total: Figures,
    stepMinutes: z.int(),
    series: z.array(Figures.extend({ at: Time })).describe('Oldest first, one for each step.'),
  })
  .meta({ id: 'Stats' })
export type Stats = z.input<typeof Stats>

export const Collection = z
  .object({ plugin: z.string(), shared, collection: z.string(), documents: z.int(), bytes: z.int() })
  .meta({ id: 'Collection' })
export type Collection = z.input<typeof Collection>

export const StoredDocument = z.object({ id: z.string(), value: AnyJson }).meta({ id: 'StoredDocument' })
export type StoredDocument = z.input<typeof StoredDocument>

export const FailedDelivery = z
  .object({
    id: z.string(),
    eventId: z.string(),
    point: z.string(),
    plugin: z.string(),
    shared,
    data: AnyJson,
    attempts: z.int(),
    error: z.string(),
    createdAt: Time,
  })
  .meta({ id: 'FailedDelivery' })
export type FailedDelivery = z.input<typeof FailedDelivery>

export const Reuse = z.object({
  reads: z.array(z.string()).describe('`data`, `user`, `request.<field>`, `request.headers.<name>` and `storage`.'),
  seconds: z.int().nullable().describe('The `reuseSeconds` of its entry, if the render relies on them.'),
  preventedBy: z
    .object({ source: z.enum(OBSTACLES), line: z.int().optional(), column: z.int().optional() })
    .nullable()
    .describe('Null when the render is reused.'),
})

export const PointReuse = z
  .object({
    isOn: z.boolean().describe('False where the host has turned reuse off.'),
    items: z.array(
      z.object({
        plugin: z.string(),
        shared,
        version: z.int(),
        side: Side,
        basis: z
          .enum(['request', 'sample'])
          .describe("The last request that this server saw, or else the point's sample."),
        reuse: Reuse.nullable().describe('Null if the render failed.'),
      }),
    ),
  })
  .meta({ id: 'PointReuse' })
