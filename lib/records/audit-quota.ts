/**
 * Bounds the size of the audit by refusing changes past a daily quota. If new entries pushed out recent ones instead,
 * an admin could erase a trail.
 */
import { and, desc, eq, inArray, isNull, lt, lte, type SQL } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { limitError } from '../common/limits.js'
import { audit } from '../store/schema.js'
import { countAttempt } from '../store/throttle.js'
import type { Db } from '../store/types.js'
import { DAY } from './time.js'
import type { Records } from './types.js'

/** An entry is deleted only when it is older than `KEPT_MS` and not among the newest `KEPT_ENTRIES`. */
const KEPT_MS = 90 * DAY
const KEPT_ENTRIES = 10_000
const TRIMMED_AT_ONCE = 1000
const ACCOUNT_CHANGES_PER_DAY = 500

/** Finds the entry that has exactly `newer` newer ones among those that match `own`. */
function entryAfter(db: Db, own: SQL, newer: number): Promise<{ id: string; at: number } | undefined> {
  const { id, at } = audit
  return db.select({ id, at }).from(audit).where(own).orderBy(desc(id)).limit(1).offset(newer).get()
}

async function trim({ store: { db }, now }: Records, own: SQL): Promise<void> {
  const surplus = await entryAfter(db, own, KEPT_ENTRIES)
  if (!surplus) return
  const oldest = db
    .select({ id: audit.id })
    .from(audit)
    .where(and(own, lte(audit.id, surplus.id)))
    .orderBy(audit.id)
    .limit(TRIMMED_AT_ONCE)
  await db.delete(audit).where(and(inArray(audit.id, oldest), lt(audit.at, now() - KEPT_MS)))
}

/** Call it before a member changes a tenant. Rejects with `throttled`. */
export async function admitTenantChange(records: Records, tenantId: string): Promise<void> {
  const { changesPerDay } = records.lookup.byId(tenantId)?.limits ?? records.limits
  const own = eq(audit.tenantId, tenantId)
  const earliest = await entryAfter(records.store.db, own, Math.max(changesPerDay - 1, 0))
  if (earliest && earliest.at > records.now() - DAY) {
    throw limitError('changesPerDay', changesPerDay, 'Too many changes in 24 hours', { code: 'throttled' })
  }
  await trim(records, own)
}

/** Call it before someone changes their own account or tokens. Rejects with `throttled`. */
export async function admitAccountChange(records: Records, accountId: string): Promise<void> {
  const { count } = await countAttempt(records.store.db, `changes ${accountId}`, DAY, records.now())
  if (count > ACCOUNT_CHANGES_PER_DAY) {
    const most = `An account and its tokens can be changed ${ACCOUNT_CHANGES_PER_DAY} times a day.`
    throw new StandinError('throttled', `${most} Try again tomorrow.`)
  }
  await trim(records, isNull(audit.tenantId))
}
