import { and, eq, inArray, lt, type SQL } from 'drizzle-orm'
import { writeAudit } from '../../records/audit.js'
import type { PluginName } from '../../records/switches.js'
import { isoTime } from '../../records/time.js'
import { inBatches } from '../../store/queries.js'
import { suspensions } from '../../store/schema.js'
import type { Transaction } from '../../store/types.js'
import { InFlight } from '../in-flight.js'
import type { Health } from '../reports.js'
import type { Parts } from '../types.js'
import { keyOf, matching, type Place } from './place.js'

/** The row stays after `retryAt` until a call succeeds, so that a repeated suspension can last longer. */
export type Suspension = typeof suspensions.$inferSelect

export interface Suspensions extends Pick<Health, 'resume'> {
  /** From memory, by `keyOf`. */
  readonly known: ReadonlyMap<string, Suspension>
  /** `suspend` and `lift` take effect on this server at once, and on the others when the change has been stored. */
  suspend(place: Place, reason: { code: string; message: string }, plugin: PluginName): void
  lift(suspension: Suspension): void
  sweep(): Promise<void>
  close(): Promise<void>
}

const TOPIC = 'suspensions'
const SHORTEST_MS = 30_000
const LONGEST_MS = 600_000
const FORGOTTEN_MS = 24 * 3_600_000

async function remove(tx: Transaction, chosen: SQL | undefined): Promise<number> {
  const removed = await tx.delete(suspensions).where(chosen).returning({ tenantId: suspensions.tenantId })
  for (const { tenantId } of removed) tx.announce(TOPIC, tenantId)
  return removed.length
}

/** `onSuspended` is given the key of each suspension in force that the store brings. */
export async function openSuspensions(
  { store, records, log, now }: Parts,
  onSuspended: (key: string) => void,
): Promise<Suspensions> {
  const known = new Map<string, Suspension>()
  const writing = new InFlight()

  function forget(chosen: (suspension: Suspension) => boolean): void {
    for (const [key, suspension] of known) if (chosen(suspension)) known.delete(key)
  }

  async function load(tenantIds?: string[]): Promise<void> {
    const rows = await store.db
      .select()
      .from(suspensions)
      .where(tenantIds && inArray(suspensions.tenantId, tenantIds))
    forget(({ tenantId }) => tenantIds?.includes(tenantId) ?? false)
    for (const row of rows) {
      const key = keyOf(row, row.point)
      known.set(key, row)
      if (row.retryAt > now()) onSuspended(key)
    }
  }

  function share(write: (tx: Transaction) => Promise<unknown>): void {
    writing
      .add(store.transaction(TOPIC, write))
      .catch((err) => log.warn({ err }, 'A change of a suspension holds on this server only'))
  }

  const unsubscribe = store.subscribe(TOPIC, async (tenantIds) => {
    for (const batch of inBatches(tenantIds)) await load(batch)
  })
  await load()

  return {
    known,
    suspend(place, reason, { shared = false }) {
      const key = keyOf(place, place.point)
      const { strikes: before = 0, since = now() } = known.get(key) ?? {}
      const retryAt = now() + Math.min(SHORTEST_MS * 2 ** before, LONGEST_MS)
      const row = { ...place, ...reason, since, retryAt, strikes: before + 1 }
      known.set(key, row)
      share(async (tx) => {
        const { tenantId, point, plugin, version, side } = place
        // Several servers may suspend the same version, so only the one that stores the first row sends a notice.
        if (!(await tx.$count(suspensions, matching(suspensions, tenantId, { point, plugin, version, side })))) {
          const data = { point, plugin, version, shared, reason: reason.message, retryAt: isoTime(retryAt) }
          await records.notify(tx, { type: 'plugin.suspended', tenantId, data })
        }
        const target = [suspensions.versionId, suspensions.point, suspensions.side]
        await tx.insert(suspensions).values(row).onConflictDoUpdate({ target, set: row })
        tx.announce(TOPIC, row.tenantId)
      })
    },
    lift(suspension) {
      const { tenantId, point, versionId, retryAt } = suspension
      known.delete(keyOf(suspension, point))
      const same = and(eq(suspensions.versionId, versionId), eq(suspensions.retryAt, retryAt))
      share((tx) => remove(tx, and(matching(suspensions, tenantId, { point }), same)))
    },
    resume: (tenantId, { plugin, version }, actor) =>
      store.transaction(TOPIC, async (tx) => {
        const count = await remove(tx, matching(suspensions, tenantId, { plugin, version }))
        // This is announced even if no row was removed, because a server may hold a suspension that it could not store.
        tx.announce(TOPIC, tenantId)
        const details = { version: version ?? null }
        if (count) await writeAudit(tx, { tenantId, actor, action: 'plugin.resume', subject: plugin, details })
        return count
      }),
    async sweep() {
      const longAgo = now() - FORGOTTEN_MS
      forget(({ retryAt }) => retryAt < longAgo)
      await store.db.delete(suspensions).where(lt(suspensions.retryAt, longAgo))
    },
    async close() {
      await writing.drain()
      unsubscribe()
    },
  }
}
