import type { PointKind } from '../points/types.js'
import type { LiveTenant } from '../records/live.js'
import type { OffSwitch } from '../records/switches.js'
import type { Figures } from '../runtime/reports.js'
import { allRows, noCounts, type Row, type Sources, type StateCounts } from './rows.js'
import { TopList } from './top-list.js'

const RANKED = 5

interface PointSummary {
  id: string
  kind: PointKind
  /** How many tenants have a plugin there. */
  tenants: number
  counts: StateCounts
  off: OffSwitch | undefined
}

/** One version, with its figures over all points and, if it is shared, over all tenants. */
export interface Ranked {
  /** Any of its rows. */
  row: Row
  figures: Figures
}

interface Summary {
  /** How many tenants have any plugin active. */
  tenants: number
  counts: StateCounts
  points: PointSummary[]
  slowest: Ranked[]
  busiest: Ranked[]
}

export function summarize(sources: Sources): Summary {
  const { lookup, site } = sources.records
  const points = new Map<string, PointSummary & { last?: LiveTenant }>()
  for (const { id, kind } of site.points) {
    points.set(id, { id, kind, tenants: 0, counts: noCounts(), off: lookup.switchAt('', id) })
  }
  const slowest = new TopList<Ranked>(RANKED, (a, b) => (b.figures.p95 ?? 0) - (a.figures.p95 ?? 0))
  const busiest = new TopList<Ranked>(RANKED, (a, b) => b.figures.requests - a.figures.requests)
  const ranked = new Set<Figures>()
  const counts = noCounts()
  let tenants = 0
  // The rows of a tenant come together, so a tenant is new whenever it is not the last one.
  let last: LiveTenant | undefined

  for (const row of allRows(sources)) {
    const { tenant, state } = row
    counts[state]++
    if (tenant !== last) tenants++
    last = tenant
    const point = points.get(row.point)
    if (point) {
      point.counts[state]++
      if (tenant !== point.last) point.tenants++
      point.last = tenant
    }
    const figures = row.condition.versionFigures
    if (!figures.requests || ranked.has(figures)) continue
    ranked.add(figures)
    slowest.offer({ row, figures })
    busiest.offer({ row, figures })
  }
  return { tenants, counts, points: [...points.values()], slowest: slowest.items, busiest: busiest.items }
}
