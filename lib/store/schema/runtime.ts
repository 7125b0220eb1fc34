import { index, integer, primaryKey, text } from 'drizzle-orm/sqlite-core'
import { counter, flag, id, now, table } from './columns.js'
import { tenantId } from './tenants.js'

/** The id of the preview whose scratch copy the row belongs to. Empty for live data. */
const previewId = () => text().notNull().default('')

/** The columns that say where a version ran. `versionId` is no foreign key, because these rows outlive the version. */
const run = () => ({
  tenantId: tenantId().notNull(),
  versionId: text().notNull(),
  plugin: text().notNull(),
  version: integer().notNull(),
  point: text().notNull(),
  side: text({ enum: ['stable', 'rollout', 'preview'] }).notNull(),
})

export const documents = table(
  'documents',
  {
    tenantId: tenantId().notNull(),
    previewId: previewId(),
    plugin: text().notNull(),
    collection: text().notNull(),
    id: text().notNull(),
    bytes: integer().notNull(),
    /** JSON text. Null in a scratch copy, for a live document that the preview deleted. */
    value: text(),
  },
  (row) => [primaryKey({ columns: [row.tenantId, row.previewId, row.plugin, row.collection, row.id] })],
)

export const storageUsage = table(
  'storage_usage',
  {
    tenantId: tenantId().notNull(),
    previewId: previewId(),
    plugin: text().notNull(),
    documents: counter(),
    bytes: counter(),
    /** Grows with each commit that writes, so that a reader can tell cheaply that there was none. */
    commits: counter(),
    contended: flag(),
    expiresAt: integer(),
  },
  (row) => [primaryKey({ columns: [row.tenantId, row.previewId, row.plugin] })],
)

export const deliveries = table(
  'deliveries',
  {
    id: id(),
    tenantId: tenantId().notNull(),
    eventId: text().notNull(),
    point: text().notNull(),
    plugin: text().notNull(),
    rolloutId: text(),
    /** A hash of who caused the event. */
    source: text().notNull().default(''),
    /** JSON text. */
    data: text().notNull(),
    depth: counter(),
    attempts: counter(),
    state: text({ enum: ['pending', 'failed'] })
      .notNull()
      .default('pending'),
    dueAt: integer().notNull(),
    errorCode: text(),
    errorMessage: text(),
    createdAt: now(),
  },
  (row) => [
    index('standin_deliveries_due').on(row.state, row.dueAt),
    index('standin_deliveries_tenant').on(row.tenantId, row.state, row.id),
  ],
)

/** A dropped file that was refused is logged under its filename, with version 0 and no version id or point. */
export const logs = table(
  'logs',
  {
    id: id(),
    ...run(),
    level: text({ enum: ['debug', 'info', 'warn', 'error'] }).notNull(),
    code: text(),
    message: text().notNull(),
    line: integer(),
    column: integer(),
    at: now(),
  },
  (row) => [index('standin_logs_tenant').on(row.tenantId, row.id), index('standin_logs_at').on(row.at)],
)

export const health = table(
  'health',
  {
    id: id(),
    ...run(),
    minute: integer().notNull(),
    requests: counter(),
    failures: counter(),
    /** A histogram of the calls' durations. */
    latencies: text().notNull(),
  },
  (row) => [index('standin_health_tenant').on(row.tenantId, row.minute), index('standin_health_minute').on(row.minute)],
)

export const suspensions = table(
  'suspensions',
  {
    ...run(),
    code: text().notNull(),
    message: text().notNull(),
    since: now(),
    retryAt: integer().notNull(),
    /** How many times in a row the version was suspended. */
    strikes: counter(),
  },
  (row) => [
    primaryKey({ columns: [row.versionId, row.point, row.side] }),
    index('standin_suspensions_tenant').on(row.tenantId),
  ],
)
