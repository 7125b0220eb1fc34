import { eq, gt, sql } from 'drizzle-orm'
import { messageOf } from '../common/errors.js'
import type { Logger } from '../common/logger.js'
import { inBatches } from './queries.js'
import { changes, counters } from './schema.js'
import type { Db, Store, Subscriber } from './types.js'

const POLL_MS = 250
const SEQUENCE = 'sequence'

export interface Change {
  topic: string
  key: string
}

export interface Feed extends Pick<Store, 'subscribe'> {
  /** Resolves when the subscribers have been given all that was committed before the call. Never rejects. */
  catchUp(): Promise<void>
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

export async function openFeed(db: Db, log: Logger | undefined): Promise<Feed> {
  const start = await db.select().from(counters).where(eq(counters.name, SEQUENCE)).get()
  const subscriptions = new Set<{ topic: string; subscriber: Subscriber }>()
  let seen = start?.value ?? 0
  let failing = false
  let current = Promise.resolve()
  let next: Promise<void> | undefined

  async function deliver(): Promise<void> {
    const rows = await db.select().from(changes).where(gt(changes.sequence, seen))
    for (const { topic, subscriber } of subscriptions) {
      const keys = rows.filter((row) => row.topic === topic).map((row) => row.key)
      if (keys.length) await subscriber(keys)
    }
    for (const { sequence } of rows) seen = Math.max(seen, sequence)
  }

  async function pass(): Promise<void> {
    next = undefined
    try {
      await deliver()
      if (failing) log?.info({}, 'Changes are read from the database again')
      failing = false
    } catch (error) {
      if (!failing) log?.warn({ error: messageOf(error) }, 'Changes cannot be read from the database')
      failing = true
    }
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
      const subscription = { topic, subscriber }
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
