import { lt, sql } from 'drizzle-orm'
import { startRoutine } from '../../common/routine.js'
import { DAY, MINUTE } from '../../records/time.js'
import { newId } from '../../store/id.js'
import { inBatches } from '../../store/queries.js'
import { health } from '../../store/schema.js'
import type { Call } from '../call.js'
import type { Parts } from '../types.js'
import { countLatency, type Latencies } from './latency.js'
import { type Place, placeOf } from './place.js'

const FLUSH_MS = 15_000
const KEPT_MS = 7 * DAY
const MOST_UNSTORED = 50_000

/** What this server saw of one version in one minute. No other server writes its row, so writing it twice is safe. */
export interface Tally extends Place {
  id: string
  /** The time at which the minute began. */
  minute: number
  requests: number
  failures: number
  latencies: Latencies
}

export interface Tallies {
  /** Counts a call in memory. The tally is stored in the background. */
  add(key: string, call: Call, failed: boolean, ms: number): Tally
  /** The tallies that are not stored yet, or that may still grow. */
  open(): Set<Tally>
  flush(): Promise<void>
  sweep(): Promise<void>
  close(): Promise<void>
}

export function minuteOf(time: number): number {
  return time - (time % MINUTE)
}

export function createTallies({ store, records, log, now }: Parts): Tallies {
  const current = new Map<string, Tally>()
  const unstored = new Set<Tally>()
  let currentMinute = 0

  async function write(tallies: Tally[]): Promise<void> {
    const rows = tallies.map((tally) => ({ ...tally, latencies: JSON.stringify(tally.latencies) }))
    const set = {
      requests: sql`excluded.requests`,
      failures: sql`excluded.failures`,
      latencies: sql`excluded.latencies`,
    }
    await store.db.insert(health).values(rows).onConflictDoUpdate({ target: health.id, set })
  }

  const flush = startRoutine('health', FLUSH_MS, log, async () => {
    for (const batch of inBatches([...unstored], 100)) {
      for (const tally of batch) unstored.delete(tally)
      const owned = batch.filter(({ tenantId }) => records.lookup.byId(tenantId))
      try {
        if (owned.length) await write(owned)
      } catch (error) {
        for (const tally of owned) unstored.add(tally)
        throw error
      }
    }
  })

  return {
    add(key, call, failed, ms) {
      const minute = minuteOf(now())
      if (minute !== currentMinute) current.clear()
      currentMinute = minute
      let tally = current.get(key)
      if (!tally) {
        tally = { ...placeOf(call), id: newId(), minute, requests: 0, failures: 0, latencies: {} }
        current.set(key, tally)
      }
      tally.requests++
      if (failed) tally.failures++
      countLatency(tally.latencies, ms)
      if (unstored.size < MOST_UNSTORED) unstored.add(tally)
      return tally
    },
    open: () => new Set([...current.values(), ...unstored]),
    flush: flush.run,
    sweep: async () => void (await store.db.delete(health).where(lt(health.minute, now() - KEPT_MS))),
    async close() {
      await flush.run()
      await flush.stop()
    },
  }
}
