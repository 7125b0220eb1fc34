import { index, integer, primaryKey, text } from 'drizzle-orm/sqlite-core'
import { counter, id, now, table } from './columns.js'
import { tenantId } from './tenants.js'

/** A switch has a row while it is off. It goes by name, so deleting a plugin and uploading it again does not lift it. */
const off = () => ({ name: text().notNull(), reason: text(), createdBy: text().notNull(), createdAt: now() })

/** The points and shared plugins that are switched off for every tenant. */
export const switches = table('switches', { kind: text({ enum: ['point', 'shared'] }).notNull(), ...off() }, (row) => [
  primaryKey({ columns: [row.kind, row.name] }),
])

/** The plugins that are switched off for one tenant. */
export const pluginSwitches = table('plugin_switches', { tenantId: tenantId().notNull(), ...off() }, (row) => [
  primaryKey({ columns: [row.tenantId, row.name] }),
])

/** A notice has a row for each channel that has yet to take it. */
export const notices = table(
  'notices',
  {
    id: id(),
    noticeId: text().notNull(),
    channel: text({ enum: ['hook', 'webhook'] }).notNull(),
    /** Null for a notice about the platform. */
    tenantId: tenantId(),
    type: text().notNull(),
    /** Encrypted, because the data of an invitation holds its link. */
    data: text().notNull(),
    attempts: counter(),
    /** When the next attempt is due. Null once the notice is given up. */
    dueAt: integer(),
    /** Why the last attempt failed. */
    error: text(),
    createdAt: now(),
  },
  (row) => [index('standin_notices_due').on(row.channel, row.dueAt), index('standin_notices_tenant').on(row.tenantId)],
)
