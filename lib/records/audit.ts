import { and, desc, eq, lt, or } from 'drizzle-orm'
import type { JsonObject } from '../common/json.js'
import { contains, mapPage, type Page, type PageQuery, readPage } from '../store/queries.js'
import { scan } from '../store/scans.js'
import { audit, tenants } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { isoTime } from './time.js'

/** The actor of what Standin does by itself. */
export const SYSTEM = 'system'

/** The actor of what the host's own code asks for. */
export const HOST = 'host'

const MOST_DETAIL_BYTES = 4096

interface Entry {
  actor: string
  /** Such as `plugin.upload`. */
  action: string
  subject: string
  details?: JsonObject
}

export interface AuditEntry extends Required<Entry> {
  id: string
  at: string
  /** The tenant's slug, or null for the platform. */
  tenant: string | null
}

function bounded(details: JsonObject = {}): JsonObject {
  const text = Buffer.from(JSON.stringify(details))
  // Only half of the limit is used, because the text's quotes are escaped again when it is stored.
  return text.length <= MOST_DETAIL_BYTES
    ? details
    : { truncated: text.toString('utf8', 0, MOST_DETAIL_BYTES / 2 - 16) }
}

/** Writes audit entries in the transaction of the change that they describe. A null `tenantId` is the platform. */
export async function writeAudit(
  tx: Db,
  ...entries: (Entry & { tenantId: string | null; at?: number })[]
): Promise<void> {
  await tx.insert(audit).values(entries.map((entry) => ({ ...entry, details: bounded(entry.details) })))
}

/** Lists a tenant's audit, newest first. Without a `tenantId`, it lists that of all tenants and of the platform. */
export async function listAudit(db: Db, query: PageQuery & { tenantId?: string }): Promise<Page<AuditEntry>> {
  const { tenantId, cursor, search } = query
  const { id, at, actor, action, subject, details } = audit
  const wanted = and(
    tenantId === undefined ? undefined : eq(audit.tenantId, tenantId),
    cursor ? lt(id, cursor) : undefined,
    or(...[actor, action, subject].map((column) => contains(column, search))),
  )
  const entries = db
    .select({ id, at, actor, action, subject, details, tenant: tenants.slug })
    .from(audit)
    .leftJoin(tenants, eq(tenants.id, audit.tenantId))
    .where(wanted)
    .orderBy(desc(id))
  const page = await readPage(
    query,
    (rows) => scan(tenantId ?? 'platform', async () => entries.limit(rows)),
    (entry) => entry.id,
  )
  return mapPage(page, (entry) => ({ ...entry, at: isoTime(entry.at) }))
}
