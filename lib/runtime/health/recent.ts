/**
 * The recent figures of all tenants, in memory, for screens that show them all at once. They are read from the store
 * only while somebody looks. Between two readings this server's calls are added as they end, and other servers' are not.
 */

import { setImmediate as nextTurn } from 'node:timers/promises'
import { eq } from 'drizzle-orm'
import { storedVersionId } from '../../records/shared.js'
import { MINUTE } from '../../records/time.js'
import { health } from '../../store/schema.js'
import type { Parts } from '../types.js'
import { addLatencies, countLatency, type Latencies, percentile } from './latency.js'
import type { Place } from './place.js'
import { minuteOf, type Tallies, type Tally } from './tallies.js'

/** How far back the figures go by which a plugin counts as failing. */
export const RECENT_MS = 15 * MINUTE

const FAILING_SHARE = 0.1
const FRESH_MS = 5000
/** The next reading waits this many times as long as the last one took, which bounds their share of the server's time. */
const REST_FACTOR = 20
/** Figures that are older than they should be are still shown for this long, while newer ones are read. */
const STALE_MS = MINUTE
const UNWATCHED_MS = 10 * MINUTE
const ROWS_PER_TURN = 2000

type Where = Pick<Place, 'tenantId' | 'versionId' | 'point' | 'side'>

export class Sum {
  requests = 0
  failures = 0
  readonly #latencies: Latencies = {}
  #p95: number | null | undefined

  get p50(): number | null {
    return percentile(this.#latencies, 0.5)
  }

  /** The value is cached until more calls are added, because lists are sorted by it. */
  get p95(): number | null {
    this.#p95 ??= percentile(this.#latencies, 0.95)
    return this.#p95
  }

  add(requests: number, failures: number, latencies: Latencies): void {
    this.requests += requests
    this.failures += failures
    addLatencies(this.#latencies, latencies)
    this.#p95 = undefined
  }
}

export function isFailing({ requests, failures }: Pick<Sum, 'requests' | 'failures'>): boolean {
  return failures > requests * FAILING_SHARE
}

/** `sum` is for this place alone, and `ofVersion` is for its version over all tenants and points. */
type PlaceSums = Omit<Where, 'tenantId'> & { sum: Sum; ofVersion: Sum }

export class RecentFigures {
  /** The ids of the tenants where a plugin has got its first figures, or has begun or ceased to fail. */
  changed = new Set<string>()
  /** Each tenant has few places, so a list is quicker to search than a map whose key must be put together. */
  readonly #byTenant = new Map<string, PlaceSums[]>()
  readonly #byVersion = new Map<string, Sum>()

  at(tenantId: string, point: string, { versionId, side }: Pick<Where, 'versionId' | 'side'>): PlaceSums | undefined {
    const places = this.#byTenant.get(tenantId)
    return places?.find((place) => place.point === point && place.side === side && place.versionId === versionId)
  }

  add(where: Where, requests: number, failures: number, latencies: Latencies): void {
    const { sum, ofVersion } = this.at(where.tenantId, where.point, where) ?? this.#addPlace(where)
    const wasFailing = isFailing(sum)
    sum.add(requests, failures, latencies)
    ofVersion.add(requests, failures, latencies)
    if (isFailing(sum) !== wasFailing) this.changed.add(where.tenantId)
  }

  #addPlace({ tenantId, versionId, point, side }: Where): PlaceSums {
    const ofVersion = this.#byVersion.get(storedVersionId(versionId)) ?? new Sum()
    const place = { versionId, point, side, sum: new Sum(), ofVersion }
    this.#byVersion.set(storedVersionId(versionId), ofVersion)
    this.#byTenant.set(tenantId, [...(this.#byTenant.get(tenantId) ?? []), place])
    this.changed.add(tenantId)
    return place
  }
}

export interface Recent {
  read(): Promise<RecentFigures>
  /** Call it with each call that has been added to a tally. */
  count(tally: Tally, failed: boolean, ms: number): void
}

export function createRecent({ store, log, now }: Parts, tallies: Tallies): Recent {
  let kept: { figures: RecentFigures; freshUntil: number } | undefined
  /** The figures that are being read. `counted` has the rows that were taken from memory, which the reading skips. */
  let next: { figures: RecentFigures; counted: Set<string> } | undefined
  let reading: Promise<RecentFigures> | undefined

  async function readStore(): Promise<RecentFigures> {
    const started = performance.now()
    const first = minuteOf(now() - RECENT_MS)
    const [figures, counted] = [new RecentFigures(), new Set<string>()]
    next = { figures, counted }
    for (const tally of tallies.open()) {
      if (tally.minute >= first) figures.add(tally, tally.requests, tally.failures, tally.latencies)
      counted.add(tally.id)
    }
    const { id, tenantId, versionId, point, side, requests, failures, latencies } = health
    const columns = { id, tenantId, versionId, point, side, requests, failures, latencies }
    // Rows are read a minute at a time and with pauses, so that a large platform holds up no request for long.
    for (let minute = first; minute <= now(); minute += MINUTE) {
      const rows = await store.db.select(columns).from(health).where(eq(health.minute, minute))
      for (const [index, row] of rows.entries()) {
        if (index % ROWS_PER_TURN === 0) await nextTurn()
        if (!counted.has(row.id)) figures.add(row, row.requests, row.failures, JSON.parse(row.latencies))
      }
    }
    kept = { figures, freshUntil: now() + Math.max(FRESH_MS, REST_FACTOR * (performance.now() - started)) }
    return figures
  }

  return {
    async read() {
      if (kept && now() < kept.freshUntil) return kept.figures
      const isFirstToAsk = !reading
      reading ??= readStore().finally(() => {
        reading = undefined
        next = undefined
      })
      if (!kept || now() > kept.freshUntil + STALE_MS) return reading
      if (isFirstToAsk) reading.catch((err) => log.warn({ err }, 'The recent figures could not be read again'))
      return kept.figures
    },
    count(tally, failed, ms) {
      if (kept && now() > kept.freshUntil + UNWATCHED_MS) kept = undefined
      if (!kept && !next) return
      const latencies: Latencies = {}
      countLatency(latencies, ms)
      kept?.figures.add(tally, 1, Number(failed), latencies)
      next?.figures.add(tally, 1, Number(failed), latencies)
      next?.counted.add(tally.id)
    },
  }
}
