import { eq } from 'drizzle-orm'
import { deliveries } from '../store/schema.js'
import type { Store } from '../store/types.js'
import type { Call } from './call.js'
import { enqueue } from './events/queue.js'
import type { HostSession } from './host-calls.js'
import { setContended, storageLock, writeDocuments } from './storage/write.js'

/** `contended` is a commit too, but another unit of work lost a conflict shortly before. */
export type Commit = 'committed' | 'contended' | 'conflict'

/** Stores, all or none, the writes and events of an action or a delivery, unless what it read has changed since. */
export async function commit(store: Store, { visit, delivery }: Call, host: HostSession | undefined): Promise<Commit> {
  const { id: tenantId, limits } = visit.tenant
  const { storage, emitted = [] } = host ?? {}
  const hasChanges = Boolean(storage?.writes.size || emitted.length)
  if (!hasChanges && !delivery) return 'committed'

  return store.transaction(storageLock(tenantId), async (tx) => {
    if (hasChanges && storage && !(await storage.isCurrent(tx))) {
      await setContended(tx, storage.space, true)
      return 'conflict'
    }
    if (delivery) {
      const removed = await tx.delete(deliveries).where(eq(deliveries.id, delivery.id)).returning({ id: deliveries.id })
      // The lease ran out and another server has finished the delivery. Its writes must not be made twice.
      if (!removed.length) return 'committed'
    }
    await enqueue(tx, emitted, limits)
    if (!storage?.writes.size) return 'committed'
    await writeDocuments(tx, storage.space, storage.writes, limits)
    return (await setContended(tx, storage.space, false)) ? 'contended' : 'committed'
  })
}
