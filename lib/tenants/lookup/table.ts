import type { LiveTenant, Lookup } from '../../records/live.js'
import { applySwitches, findSwitch, NO_SWITCHES, type PlatformSwitches } from '../../records/switches.js'
import type { Entry } from './read.js'

interface LookupTable extends Lookup {
  /** Forgets these tenants, or all, and takes the entries, in one step. */
  replace(ids: string[] | undefined, entries: Entry[]): void
  /** Applies these to every tenant, now and from now on. It reads nothing, so it is quick with many tenants. */
  setSwitches(switches: PlatformSwitches): void
}

export function createLookupTable(tenantDomain: string): LookupTable {
  const byId = new Map<string, LiveTenant>()
  const bySlug = new Map<string, LiveTenant>()
  const byExternalId = new Map<string | undefined, LiveTenant>()
  const byDomain = new Map<string, LiveTenant>()
  /** The custom domains of each tenant that has any, by tenant id. */
  const domainsOf = new Map<string, string[]>()
  const suffix = `.${tenantDomain}`
  let switches = NO_SWITCHES

  // A slug, a domain or an external id may have passed to another tenant already.
  function forget(tenant: LiveTenant): void {
    if (bySlug.get(tenant.slug) === tenant) bySlug.delete(tenant.slug)
    for (const domain of domainsOf.get(tenant.id) ?? []) if (byDomain.get(domain) === tenant) byDomain.delete(domain)
    if (byExternalId.get(tenant.externalId) === tenant) byExternalId.delete(tenant.externalId)
    byId.delete(tenant.id)
    domainsOf.delete(tenant.id)
  }

  function add(tenant: LiveTenant, domains: string[]): void {
    byId.set(tenant.id, tenant)
    bySlug.set(tenant.slug, tenant)
    if (tenant.externalId) byExternalId.set(tenant.externalId, tenant)
    if (domains.length) domainsOf.set(tenant.id, domains)
    for (const domain of domains) byDomain.set(domain, tenant)
  }

  return {
    all: () => byId.values(),
    switchAt: (tenantId, pointId, plugin) => findSwitch(switches, byId.get(tenantId), pointId, plugin),
    byId: (id) => byId.get(id),
    bySlug: (slug) => bySlug.get(slug),
    find(ref) {
      if (typeof ref === 'string') return bySlug.get(ref)
      return ref.externalId == null ? undefined : byExternalId.get(String(ref.externalId))
    },
    byHostname: (hostname) =>
      (hostname.endsWith(suffix) && bySlug.get(hostname.slice(0, -suffix.length))) || byDomain.get(hostname),
    replace(ids, entries) {
      for (const id of ids ?? [...byId.keys()]) {
        const tenant = byId.get(id)
        if (tenant) forget(tenant)
      }
      for (const { tenant, domains } of entries) add(applySwitches(switches, tenant), domains)
    },
    setSwitches(next) {
      switches = next
      for (const before of [...byId.values()]) {
        const tenant = applySwitches(switches, before)
        if (tenant === before) continue
        const domains = domainsOf.get(tenant.id) ?? []
        // Only the names that still lead to this tenant: as in `forget`, one may have passed to another.
        byId.set(tenant.id, tenant)
        if (bySlug.get(tenant.slug) === before) bySlug.set(tenant.slug, tenant)
        if (byExternalId.get(tenant.externalId) === before) byExternalId.set(tenant.externalId, tenant)
        for (const domain of domains) if (byDomain.get(domain) === before) byDomain.set(domain, tenant)
      }
    },
  }
}
