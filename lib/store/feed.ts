import { eq, gt, sql } from 'drizzle-orm'
import type { Logger } from '../common/logger.js'
import { reasonOf } from './errors.js'
import { inBatches } from './queries.js'
import { changes, counters } from './schema.js'
import type { Db, Store, Subscriber } from './types.js'

const POLL_MS = 250
const SEQUENCE = 'sequence'

export interface Change {
  topic: string
  key: string
}

export interface Feed extends Pick<Store, 'subscribe' | 'catchUp'> {
  close(): Promise<void>
}

/**
 * The last step of a transaction. The row that holds the sequence stays locked until the commit, so numbers become
 * visible in order, and a reader that has seen one cannot have missed a lower one.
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
  /** The keys that it has yet to take. */
  pending: Set<string>
}

async function deliver({ subscriber, pending }: Subscription): Promise<void> {
  if (pending.size) await subscriber([...pending])
  pending.clear()
}

export async function openFeed(db: Db, log: Logger | undefined): Promise<Feed> {
  const start = await db.select().from(counters).where(eq(counters.name, SEQUENCE)).get()
  const subscriptions = new Set<Subscription>()
  let seen = start?.value ?? 0
  let failing = false
  let current = Promise.resolve()
  let next: Promise<void> | undefined

  async function collect(): Promise<void> {
    for (const { topic, key, sequence } of await db.select().from(changes).where(gt(changes.sequence, seen))) {
      for (const subscription of subscriptions) if (subscription.topic === topic) subscription.pending.add(key)
      seen = Math.max(seen, sequence)
    }
  }

  async function pass(): Promise<void> {
    next = undefined
    const outcomes = [
      ...(await Promise.allSettled([collect()])),
      ...(await Promise.allSettled([...subscriptions].map(deliver))),
    ]
    const failure = outcomes.find((outcome) => outcome.status === 'rejected')
    if (failure && !failing) log?.warn({ error: reasonOf(failure.reason) }, 'Changes cannot be read from the database')
    if (!failure && failing) log?.info({}, 'Changes are read from the database again')
    failing = failure !== undefined
  }

  /** A pass under way may have read before the caller's commit, so all who call meanwhile share the one after it. */
  function catchUp(): Promise<void> {
    if (!subscriptions.size) return current
    next ??= current.then(pass)
    current = next
    return next
  }

  const timer = setInterval(catchUp, POLL_MS).unref()
  return {
    catchUp,
    subscribe(topic, subscriber) {
      const subscription = { topic, subscriber, pending: new Set<string>() }
      subscriptions.add(subscription)
      return () => void subscriptions.delete(subscription)
    },
    close() {
      clearInterval(timer)
      subscriptions.clear()
      return current
    },
  }
}
