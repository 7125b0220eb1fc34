import { and, eq, inArray, lt, ne, sql } from 'drizzle-orm'
import { type Limits, limitError } from '../../common/limits.js'
import { inBatches, total } from '../../store/queries.js'
import { documents, storageUsage } from '../../store/schema.js'
import type { Db, Store, Transaction } from '../../store/types.js'
import type { Writes } from './read.js'
import { heldIn, LIVE, ownedBy, type Space } from './space.js'
import { announceWrite } from './watches.js'

type Usage = { documents: number; bytes: number }

/** Names the lock that is held during a commit. It is never held while a guest runs. */
export function storageLock(tenantId: string): string {
  return `storage:${tenantId}`
}

async function writeCollection(tx: Db, space: Space, collection: string, writes: Writes): Promise<Usage> {
  const { tenantId, previewId, plugin } = space
  const growth = { documents: 0, bytes: 0 }
  for (const batch of inBatches([...writes])) {
    const ids = batch.map(([id]) => id)
    const removed = await tx
      .delete(documents)
      .where(and(heldIn(space, collection), inArray(documents.id, ids)))
      .returning({ bytes: documents.bytes })
    // A scratch copy keeps its deletions, to hide the live documents beneath.
    const added = batch
      .filter(([, value]) => value !== null || previewId !== LIVE)
      .map(([id, value]) => ({ id, value, bytes: Buffer.byteLength(id + (value ?? '')) }))
    if (added.length) {
      await tx.insert(documents).values(added.map((row) => ({ tenantId, previewId, plugin, collection, ...row })))
    }
    growth.documents += added.length - removed.length
    for (const { bytes } of added) growth.bytes += bytes
    for (const { bytes } of removed) growth.bytes -= bytes
  }
  return growth
}

/** All of a tenant's previews share one quota, beside that of its live data. What frees space is always allowed. */
async function checkQuota(tx: Db, { tenantId, previewId }: Space, growth: Usage, limits: Limits): Promise<void> {
  const [used = growth] = await tx
    .select({ documents: total(storageUsage.documents), bytes: total(storageUsage.bytes) })
    .from(storageUsage)
    .where(and(eq(storageUsage.tenantId, tenantId), (previewId === LIVE ? eq : ne)(storageUsage.previewId, LIVE)))
  for (const [measure, limit] of [
    ['documents', 'storageDocuments'],
    ['bytes', 'storageBytes'],
  ] as const) {
    if (growth[measure] > 0 && used[measure] > limits[limit]) {
      throw limitError(limit, limits[limit], "The tenant's storage is full", { code: 'quota-exceeded' })
    }
  }
}

/** `collections` holds the writes by collection. Rejects with `quota-exceeded`. */
export async function writeDocuments(
  tx: Transaction,
  space: Space,
  collections: ReadonlyMap<string, Writes>,
  limits: Limits,
): Promise<void> {
  const growth = { documents: 0, bytes: 0 }
  for (const [collection, writes] of collections) {
    const more = await writeCollection(tx, space, collection, writes)
    growth.documents += more.documents
    growth.bytes += more.bytes
  }
  const { tenantId, previewId, plugin, expiresAt } = space
  await tx
    .insert(storageUsage)
    .values({ tenantId, previewId, plugin, expiresAt, commits: 1, ...growth })
    .onConflictDoUpdate({
      target: [storageUsage.tenantId, storageUsage.previewId, storageUsage.plugin],
      set: {
        expiresAt,
        commits: sql`${storageUsage.commits} + 1`,
        documents: sql`${storageUsage.documents} + ${growth.documents}`,
        bytes: sql`${storageUsage.bytes} + ${growth.bytes}`,
      },
    })
  await checkQuota(tx, space, growth, limits)
  announceWrite(tx, space)
}

/** Sets the flag by which the loser of a conflict asks the winner to pause. Gives whether the flag changed. */
export async function setContended(tx: Db, space: Space, contended: boolean): Promise<boolean> {
  const sign = storageUsage.contended
  const changed = await tx
    .update(storageUsage)
    .set({ contended })
    .where(and(ownedBy(storageUsage, space), ne(sign, contended)))
    .returning({ contended: sign })
  return changed.length > 0
}

export async function removeExpiredScratch(store: Store, now: number): Promise<void> {
  const expired = and(ne(storageUsage.previewId, LIVE), lt(storageUsage.expiresAt, now))
  for (const scratch of await store.db.select().from(storageUsage).where(expired)) {
    await store.transaction(storageLock(scratch.tenantId), async (tx) => {
      for (const table of [documents, storageUsage]) await tx.delete(table).where(ownedBy(table, scratch))
    })
  }
}
