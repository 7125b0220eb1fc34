/**
 * The change feed tells every server what others have changed. A transaction announces a topic and a key, and each
 * server polls for those and passes them to its subscribers.
 */
import { eq, gt, sql } from 'drizzle-orm'
import type { Logger } from '../common/logger.js'
import { startRoutine } from '../common/routine.js'
import { inBatches } from './queries.js'
import { changes, counters } from './schema.js'
import type { Db, Store, Subscriber } from './types.js'

const POLL_MS = 250
const SEQUENCE = 'sequence'

export interface Change {
  topic: string
  key: string
}

interface Feed extends Pick<Store, 'subscribe' | 'catchUp'> {
  close(): Promise<void>
}

/**
 * Stores what a transaction has announced, and must be its last step. The row that holds the sequence stays locked
 * until the commit, so numbers become visible in order, and a reader that has seen one cannot have missed a lower one.
 */
export async function recordChanges(tx: Db, announced: Change[]): Promise<void> {
  const { sequence } = await tx
    .insert(counters)
    .values({ name: SEQUENCE, value: 1 })
    .onConflictDoUpdate({ target: counters.name, set: { value: sql`${counters.value} + 1` } })
    .returning({ sequence: counters.value })
    .get()
  for (const batch of inBatches(announced)) {
    await tx
      .insert(changes)
      .values(batch.map((change) => ({ ...change, sequence })))
      .onConflictDoUpdate({ target: [changes.topic, changes.key], set: { sequence } })
  }
}

interface Subscription {
  topic: string
  subscriber: Subscriber
  /** The keys that the subscriber has not handled yet. */
  pending: Set<string>
}

async function deliver({ subscriber, pending }: Subscription): Promise<void> {
  if (pending.size) await subscriber([...pending])
  pending.clear()
}

export async function openFeed(db: Db, log: Logger): Promise<Feed> {
  const start = await db.select().from(counters).where(eq(counters.name, SEQUENCE)).get()
  const subscriptions = new Set<Subscription>()
  let seen = start?.value ?? 0

  const routine = startRoutine('change feed', POLL_MS, log, async () => {
    if (!subscriptions.size) return
    for (const { topic, key, sequence } of await db.select().from(changes).where(gt(changes.sequence, seen))) {
      for (const subscription of subscriptions) if (subscription.topic === topic) subscription.pending.add(key)
      seen = Math.max(seen, sequence)
    }
    for (const outcome of await Promise.allSettled([...subscriptions].map(deliver))) {
      if (outcome.status === 'rejected') throw outcome.reason
    }
  })

  return {
    catchUp: routine.run,
    subscribe(topic, subscriber) {
      const subscription = { topic, subscriber, pending: new Set<string>() }
      subscriptions.add(subscription)
      return () => void subscriptions.delete(subscription)
    },
    close() {
      subscriptions.clear()
      return routine.stop()
    },
  }
}
