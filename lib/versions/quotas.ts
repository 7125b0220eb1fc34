import { count, eq } from 'drizzle-orm'
import { type Limits, limitError } from '../common/limits.js'
import { type Change, readTenantRow } from '../records/change.js'
import { SHARED } from '../records/shared.js'
import { HOUR } from '../records/time.js'
import type { Records } from '../records/types.js'
import { total } from '../store/queries.js'
import { libraries, versions } from '../store/schema.js'
import { countAttempt } from '../store/throttle.js'

/**
 * Counts an upload against `uploadsPerHour`, and returns the tenant's limits. Call it before the inspection, because a
 * file that is refused costs as much as one that is accepted.
 */
export async function admitUpload(records: Records, tenantId: string): Promise<Limits> {
  if (tenantId === SHARED) return records.limits
  const { db } = records.store
  const limits = { ...records.limits, ...(await readTenantRow(db, tenantId)).limits }
  const attempt = await countAttempt(db, `uploads ${tenantId}`, HOUR, records.now())
  if (attempt.count > limits.uploadsPerHour) {
    throw limitError('uploadsPerHour', limits.uploadsPerHour, 'Too many uploads in this hour', { code: 'throttled' })
  }
  return limits
}

/**
 * Rejects with `quota-exceeded` unless one more file fits. Drafts and libraries count too. Shared plugins have no
 * quota.
 */
export async function checkRoom({ tx, tenantId, limits }: Change, bytes: number): Promise<void> {
  if (tenantId === SHARED) return
  const needed = { versions: 1, sourceBytes: bytes }
  for (const table of [versions, libraries]) {
    const used = await tx
      .select({ files: count(), bytes: total(table.bytes) })
      .from(table)
      .where(eq(table.tenantId, tenantId))
      .get()
    needed.versions += used?.files ?? 0
    needed.sourceBytes += used?.bytes ?? 0
  }
  for (const limit of ['versions', 'sourceBytes'] as const) {
    if (needed[limit] <= limits[limit]) continue
    const what = 'There is no room for this file until old versions are deleted'
    throw limitError(limit, limits[limit], what, { code: 'quota-exceeded' })
  }
}
