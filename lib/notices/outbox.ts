/** The notices that have yet to reach the host, as a platform admin sees and handles them. */
import { desc, eq, isNotNull, lt } from 'drizzle-orm'
import type { Channel } from '../records/notify.js'
import type { Records } from '../records/types.js'
import { type Page, type PageQuery, readPage } from '../store/queries.js'
import { notices, tenants } from '../store/schema.js'

interface UnsentNotice {
  id: string
  type: string
  channel: Channel
  /** The tenant's slug, or null for the platform. */
  tenant: string | null
  attempts: number
  error: string | null
  /** Null once it is given up. */
  dueAt: number | null
  createdAt: number
}

/** Lists the unsent notices, newest first. Their data is left out, because that of an invitation holds its link. */
export function listUnsent({ store: { db } }: Records, query: PageQuery): Promise<Page<UnsentNotice>> {
  const { id, noticeId, type, channel, attempts, error, dueAt, createdAt } = notices
  const newestFirst = db
    .select({ rowId: id, id: noticeId, type, channel, tenant: tenants.slug, attempts, error, dueAt, createdAt })
    .from(notices)
    .leftJoin(tenants, eq(tenants.id, notices.tenantId))
    .where(query.cursor ? lt(id, query.cursor) : undefined)
    .orderBy(desc(id))
  return readPage(
    query,
    (rows) => newestFirst.limit(rows),
    ({ rowId }) => rowId,
  )
}

/** Makes every notice whose last attempt failed due now, and gives how many those are. */
export async function retryUnsent({ store: { db }, now }: Records): Promise<number> {
  const due = await db
    .update(notices)
    .set({ dueAt: now() })
    .where(isNotNull(notices.error))
    .returning({ id: notices.id })
  return due.length
}

export async function sendTestNotice(records: Records, actor: string): Promise<void> {
  await records.notify(records.store.db, { type: 'notice.test', tenantId: null, data: { by: actor } })
}
