import { and, gte } from 'drizzle-orm'
import type { LivePlugin } from '../../records/live.js'
import { MINUTE } from '../../records/time.js'
import { health } from '../../store/schema.js'
import type { Figures, Filter, Health, HealthBoard, PluginHealth } from '../reports.js'
import type { Parts } from '../types.js'
import { addLatencies, type Latencies, percentile } from './latency.js'
import { keyOf, matching } from './place.js'
import { isFailing, RECENT_MS, type Recent, type RecentFigures } from './recent.js'
import type { Suspension, Suspensions } from './suspensions.js'
import { minuteOf, type Tallies } from './tallies.js'

type Row = typeof health.$inferSelect

const MOST_STEPS = 60
const NO_FIGURES: Figures = { requests: 0, failures: 0, p50: null, p95: null }

function figuresOf(rows: Row[]): Figures {
  const latencies: Latencies = {}
  const sum = { requests: 0, failures: 0 }
  for (const row of rows) {
    sum.requests += row.requests
    sum.failures += row.failures
    addLatencies(latencies, JSON.parse(row.latencies))
  }
  return { ...sum, p50: percentile(latencies, 0.5), p95: percentile(latencies, 0.95) }
}

function rowsOf(rows: Row[], plugins: LivePlugin[], pointId: string): Row[] {
  const keys = plugins.map((plugin) => keyOf(plugin, pointId))
  return rows.filter((row) => keys.includes(keyOf(row, row.point)))
}

function stateOf(
  recent: Figures,
  suspension: Suspension | undefined,
  now: number,
): Pick<PluginHealth, 'state' | 'retryAt' | 'reason'> {
  if (suspension && suspension.retryAt > now) {
    const { retryAt, code, message } = suspension
    return { state: 'suspended', retryAt, reason: { code, message } }
  }
  const failing = suspension || isFailing(recent)
  return { state: failing ? 'failing' : 'healthy', retryAt: null, reason: null }
}

function createBoard(recent: RecentFigures, suspensions: Iterable<Suspension>, now: number): HealthBoard {
  const byTenant = new Map<string, Suspension[]>()
  for (const each of suspensions) byTenant.set(each.tenantId, [...(byTenant.get(each.tenantId) ?? []), each])
  return {
    conditionOf(tenantId, point, plugin) {
      const { sum: figures = NO_FIGURES, ofVersion = NO_FIGURES } = recent.at(tenantId, point, plugin) ?? {}
      const suspension = byTenant
        .get(tenantId)
        ?.find((each) => each.point === point && each.side === plugin.side && each.versionId === plugin.versionId)
      const { state, retryAt, reason } = stateOf(figures, suspension, now)
      return { state, retryAt, reason, figures, versionFigures: ofVersion }
    },
    reading: recent,
    takeChanged() {
      // A suspension can run out or be lifted at any time, so its tenant counts as changed now and at the next call.
      const changed = new Set([...recent.changed, ...byTenant.keys()])
      recent.changed = new Set(byTenant.keys())
      return changed
    },
  }
}

export function createHealth(
  { store, records, now }: Parts,
  tallies: Tallies,
  recent: Recent,
  suspensions: Suspensions,
): Health {
  async function read(tenantId: string, filter: Filter, since: number): Promise<Row[]> {
    await tallies.flush()
    return store.db
      .select()
      .from(health)
      .where(and(matching(health, tenantId, filter), gte(health.minute, minuteOf(since))))
  }

  return {
    async stats(tenantId, { minutes, ...filter }) {
      const stepMinutes = Math.ceil(minutes / MOST_STEPS)
      const stepMs = stepMinutes * MINUTE
      const steps = Array.from({ length: Math.ceil(minutes / stepMinutes) }, (): Row[] => [])
      const start = minuteOf(now()) + MINUTE - steps.length * stepMs
      const rows = await read(tenantId, filter, start)
      for (const row of rows) steps[Math.floor((row.minute - start) / stepMs)]?.push(row)
      const series = steps.map((step, index) => ({ at: start + index * stepMs, ...figuresOf(step) }))
      return { total: figuresOf(steps.flat()), stepMinutes, series }
    },

    async points(tenantId) {
      const rows = await read(tenantId, {}, now() - RECENT_MS)
      return [...(records.lookup.byId(tenantId)?.points ?? [])].flatMap(([point, { plugins, rollout }]) =>
        [...plugins, ...(rollout?.plugins ?? [])].map((plugin) => ({
          point,
          plugin: plugin.name,
          version: plugin.version,
          side: plugin.side,
          ...stateOf(figuresOf(rowsOf(rows, [plugin], point)), suspensions.known.get(keyOf(plugin, point)), now()),
        })),
      )
    },

    async rollout(tenantId, point) {
      const { plugins = [], rollout } = records.lookup.byId(tenantId)?.points.get(point) ?? {}
      if (!rollout) return null
      const rows = await read(tenantId, { point }, rollout.startedAt)
      return {
        stable: figuresOf(rowsOf(rows, plugins, point)),
        rollout: figuresOf(rowsOf(rows, rollout.plugins, point)),
      }
    },

    board: async () => createBoard(await recent.read(), suspensions.known.values(), now()),

    resume: suspensions.resume,
  }
}
