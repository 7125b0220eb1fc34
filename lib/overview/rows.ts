/** Every plugin that is active anywhere, from the lookup and the recent figures. Nothing here asks the store. */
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

/** One plugin at one point of one tenant, on one side of a rollout. */
export interface Row {
  tenant: LiveTenant
  point: string
  plugin: LivePlugin
  state: State
  condition: Condition
  off: OffSwitch | undefined
}

/** It takes a callback, because a generator would cost more than the rest of the walk. */
export function forEachRow(
  { records, board }: Sources,
  tenants: Iterable<LiveTenant>,
  visit: (row: Row) => void,
): void {
  function visitAll(tenant: LiveTenant, point: string, plugins: LivePlugin[]): void {
    for (const plugin of plugins) {
      const off = tenant.activated && records.lookup.switchAt(tenant.id, point, plugin)
      const condition = board.conditionOf(tenant.id, point, plugin)
      visit({ tenant, point, plugin, state: off ? 'off' : condition.state, condition, off })
    }
  }
  for (const tenant of tenants) {
    for (const [point, { plugins, rollout }] of tenant.activated ?? tenant.points) {
      visitAll(tenant, point, plugins)
      if (rollout) visitAll(tenant, point, rollout.plugins)
    }
  }
}

/** How many of the tenant's active plugins are in each state. */
export function countStates(sources: Sources, tenantId: string): StateCounts {
  const counts = noCounts()
  const tenant = sources.records.lookup.byId(tenantId)
  forEachRow(sources, tenant ? [tenant] : [], ({ state }) => counts[state]++)
  return counts
}
