import type { LiveTenant, Lookup } from '../../records/live.js'
import type { Entry } from './read.js'

interface LookupTable extends Lookup {
  /** Forgets these tenants, or all, and takes the entries, in one step. */
  replace(ids: string[] | undefined, entries: Entry[]): void
}

export function createLookupTable(tenantDomain: string): LookupTable {
  const byId = new Map<string, LiveTenant>()
  const bySlug = new Map<string, LiveTenant>()
  const byExternalId = new Map<string | undefined, LiveTenant>()
  const byDomain = new Map<string, LiveTenant>()
  /** By the id of each tenant that has any. */
  const domainsOf = new Map<string, string[]>()
  const suffix = `.${tenantDomain}`

  // A slug, a domain or an external id may have passed to another tenant already.
  function forget(tenant: LiveTenant): void {
    if (bySlug.get(tenant.slug) === tenant) bySlug.delete(tenant.slug)
    for (const domain of domainsOf.get(tenant.id) ?? []) if (byDomain.get(domain) === tenant) byDomain.delete(domain)
    if (byExternalId.get(tenant.externalId) === tenant) byExternalId.delete(tenant.externalId)
    byId.delete(tenant.id)
    domainsOf.delete(tenant.id)
  }

  return {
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
      for (const { tenant, domains } of entries) {
        byId.set(tenant.id, tenant)
        bySlug.set(tenant.slug, tenant)
        if (tenant.externalId) byExternalId.set(tenant.externalId, tenant)
        if (domains.length) domainsOf.set(tenant.id, domains)
        for (const domain of domains) byDomain.set(domain, tenant)
      }
    },
  }
}
