/** Every plugin that is active anywhere, from the lookup and the recent figures. Nothing here asks the store. */
import { splitKey } from '../common/plugin-key.js'
import type { LivePlugin, LiveTenant } from '../records/live.js'
import type { OffSwitch } from '../records/switches.js'
import type { Records } from '../records/types.js'
import type { Condition, HealthBoard } from '../runtime/reports.js'

/** The worst comes first. */
export const STATES = ['suspended', 'failing', 'off', 'healthy'] as const
export type State = (typeof STATES)[number]
export type StateCounts = Record<State, number>

export const noCounts = (): StateCounts => ({ suspended: 0, failing: 0, off: 0, healthy: 0 })

/** What the overview is made from. */
export interface Sources {
  records: Pick<Records, 'lookup' | 'site'>
  board: HealthBoard
}

/** One plugin at one point of one tenant, on one side of a rollout. It has at hand what lists are filtered and sorted by. */
export interface Row {
  tenant: LiveTenant
  slug: string
  point: string
  plugin: LivePlugin
  /** Without the prefix of a shared plugin's key. */
  name: string
  shared: boolean
  side: LivePlugin['side']
  state: State
  condition: Condition
  off: OffSwitch | undefined
  /** The names that a search looks in, in lower case. Set when it is first needed. */
  searchText: string | undefined
}

/** The rows of all tenants, and what they were made from. */
interface Index {
  tenants: LiveTenant[]
  rows: Row[]
  byTenant: Map<string, Row[]>
}

/**
 * The cached rows, keyed by the reading of the health figures that they were made from, so that both are freed
 * together.
 */
const indexes = new WeakMap<object, Index>()

export function rowsOf({ records, board }: Sources, tenant: LiveTenant | undefined): Row[] {
  if (!tenant) return []
  const { id, slug, activated } = tenant
  const rows: Row[] = []
  for (const [point, { plugins, rollout }] of activated ?? tenant.points) {
    for (const plugin of rollout ? [...plugins, ...rollout.plugins] : plugins) {
      const { name, shared = false } = splitKey(plugin.name)
      const off = activated && records.lookup.switchAt(id, point, plugin)
      const condition = board.conditionOf(id, point, plugin)
      const state = off ? 'off' : condition.state
      rows.push({
        tenant,
        slug,
        point,
        plugin,
        name,
        shared,
        side: plugin.side,
        state,
        condition,
        off,
        searchText: undefined,
      })
    }
  }
  return rows
}

/**
 * Gives the rows of all tenants, with those of each tenant next to each other. Making them takes several times as long
 * as going through them, so they are cached until a tenant changes, and only those whose health may have changed are
 * made again.
 */
export function allRows(sources: Sources): Row[] {
  const { records, board } = sources
  const tenants = [...records.lookup.all()]
  const changed = board.takeChanged()
  const kept = indexes.get(board.reading)
  if (kept?.tenants.length === tenants.length && tenants.every((tenant, place) => tenant === kept.tenants[place])) {
    for (const id of changed) {
      const fresh = rowsOf(sources, records.lookup.byId(id))
      for (const [place, row] of (kept.byTenant.get(id) ?? []).entries()) Object.assign(row, fresh[place])
    }
    return kept.rows
  }
  const index: Index = { tenants, rows: [], byTenant: new Map() }
  for (const tenant of tenants) {
    const rows = rowsOf(sources, tenant)
    index.byTenant.set(tenant.id, rows)
    for (const row of rows) index.rows.push(row)
  }
  indexes.set(board.reading, index)
  return index.rows
}

/** How many of the tenant's active plugins are in each state. */
export function countStates(sources: Sources, tenantId: string): StateCounts {
  const counts = noCounts()
  for (const { state } of rowsOf(sources, sources.records.lookup.byId(tenantId))) counts[state]++
  return counts
}
