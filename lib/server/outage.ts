import { normalizeHostname } from '../common/hostname.js'
import { notJoined } from '../common/outage.js'
import { parsePointData } from '../points/data.js'
import type { EventPoint, RulePoint } from '../points/types.js'
import { findByClue, type TenantClue } from '../records/clue.js'
import type { LiveTenant, Lookup } from '../records/live.js'
import type { LostEvents } from '../runtime/events/lost.js'
import { createRules } from '../runtime/rules.js'
import { visitWithoutRequest } from '../runtime/visit.js'
import { checkSlug, type Hostnames, readDomain } from '../tenants/names.js'
import { recallTenants } from './remembered-tenants.js'
import type { Settings } from './settings.js'

/** Stands for the tenant of a request or a call until the store is joined. Only the store could tell if it exists. */
export interface Claim {
  /** The tenant as this server last saw it, with nothing active. */
  readonly remembered: LiveTenant | undefined
  /**
   * Gives the result of the built-in rule, if the point has one, and skips the tenant's. Gives nothing when the point's
   * rules must not be skipped, or when the built-in rule has no tenant to run for.
   */
  skipRules<Data, Result>(point: RulePoint<Data, Result>, data: Data): Promise<Result[] | undefined>
  /** Notes the loss for the metrics and the tenant's log, and throws `store-unavailable`. */
  loseEvent<Data>(point: EventPoint<Data>, data: Data): never
}

/** What a server can still do for the host before it has joined its store. */
export interface Outage {
  /** Whether this server has a list of the tenants from an earlier start. */
  readonly remembers: boolean
  /** Undefined when no tenant can have such a name, as with the console's hostname or an IP address. */
  claimOf(clue: TenantClue): Claim | undefined
}

function canNameTenant(names: Hostnames, clue: TenantClue): boolean {
  const suffix = `.${names.tenantDomain}`
  try {
    if ('ref' in clue && typeof clue.ref !== 'string') return clue.ref.externalId != null
    if ('ref' in clue) checkSlug(names, String(clue.ref))
    if (!('hostname' in clue)) return true
    if (clue.hostname.endsWith(suffix)) checkSlug(names, clue.hostname.slice(0, -suffix.length))
    else readDomain(names, clue.hostname)
    return true
  } catch {
    return false
  }
}

export function createOutage(settings: Settings, lostEvents: LostEvents): Outage {
  const names = {
    consoleHostname: normalizeHostname(settings.consoleUrl.hostname),
    tenantDomain: settings.tenantDomain,
  }
  // A remembered tenant has nothing active, so no plugin is ever called.
  const rules = createRules({ call: () => Promise.reject(notJoined()) })
  // The list is read at its first use, because most servers join the store before their first request.
  let recalled: [Lookup | undefined] | undefined

  function recall(): Lookup | undefined {
    recalled ??= [recallTenants(settings)]
    return recalled[0]
  }

  function claimOf(clue: TenantClue): Claim | undefined {
    const lookup = recall()
    const tenant = lookup && findByClue(lookup, clue)
    if (!tenant && !canNameTenant(names, clue)) return undefined
    return {
      remembered: tenant,
      async skipRules(point, data) {
        parsePointData(point, data)
        if (point.onFailure !== 'skip') return undefined
        if (!tenant) return point.builtIn ? undefined : []
        const visit = visitWithoutRequest(tenant)
        return rules.runRules(visit, point, data)
      },
      loseEvent(point, data) {
        parsePointData(point, data)
        lostEvents.add(clue, point.id, 'store-unavailable')
        throw notJoined()
      },
    }
  }

  return {
    get remembers() {
      return recall() !== undefined
    },
    claimOf,
  }
}
