import { notJoined } from '../common/outage.js'
import { parsePointData } from '../points/data.js'
import type { RulePoint } from '../points/types.js'
import type { LiveTenant, Lookup } from '../records/live.js'
import type { LostEvents, TenantClue } from '../runtime/events/lost.js'
import { createRules } from '../runtime/rules.js'
import { recallTenants } from './remembered-tenants.js'
import type { Settings } from './settings.js'

/** What a server can still do for the host before it has joined its store. */
export interface Outage {
  /** The tenants as this server last saw them, with nothing active. Undefined when it remembers none. */
  readonly remembered: Lookup | undefined
  /**
   * Gives the result of the built-in rule, if the point has one, and skips the tenant's. Rejects with
   * `store-unavailable` when the point's rules must not be skipped, or when the built-in rule has no tenant to run for.
   */
  skipRules<Data, Result>(tenant: LiveTenant | undefined, point: RulePoint<Data, Result>, data: Data): Promise<Result[]>
  /** Notes an event that could not be stored, for the metrics and for the tenant's log. */
  loseEvent(clue: TenantClue, pointId: string): void
}

export function createOutage(settings: Settings, lostEvents: LostEvents): Outage {
  // A remembered tenant has nothing active, so no plugin is ever called.
  const rules = createRules({ call: () => Promise.reject(notJoined()), conflicts: () => 0, close: async () => {} })
  // Most servers join before their first request, and never read the list.
  let recalled: [Lookup | undefined] | undefined
  return {
    get remembered() {
      recalled ??= [recallTenants(settings)]
      return recalled[0]
    },
    async skipRules(tenant, point, data) {
      parsePointData(point, data)
      if (point.onFailure !== 'skip' || (point.builtIn && !tenant)) throw notJoined()
      if (!tenant) return []
      const visit = { tenant, visitorKey: null, preview: null, user: null, request: null, address: '' }
      return rules.runRules(visit, point, data)
    },
    loseEvent: (clue, pointId) => lostEvents.add(clue, pointId, 'store-unavailable'),
  }
}
