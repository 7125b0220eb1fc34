import type { LiveTenant, Lookup } from '../live.js'
import type { Entry } from './read.js'

interface LookupTable extends Lookup {
  /** Forgets these tenants, or all, and takes the entries, in one step. */
  replace(ids: string[] | undefined, entries: Entry[]): void
}

export function createLookupTable(tenantDomain: string): LookupTable {
  const byId = new Map<string, Entry>()
  const bySlug = new Map<string, LiveTenant>()
  const byHostname = new Map<string, LiveTenant>()
  const hostnames = ({ tenant, domains }: Entry): string[] => [`${tenant.slug}.${tenantDomain}`, ...domains]

  // A slug or a domain may have passed to another tenant already.
  function forget(entry: Entry): void {
    const { tenant } = entry
    byId.delete(tenant.id)
    if (bySlug.get(tenant.slug) === tenant) bySlug.delete(tenant.slug)
    for (const hostname of hostnames(entry)) if (byHostname.get(hostname) === tenant) byHostname.delete(hostname)
  }

  return {
    byId: (id) => byId.get(id)?.tenant,
    bySlug: (slug) => bySlug.get(slug),
    byHostname: (hostname) => byHostname.get(hostname),
    replace(ids, entries) {
      for (const id of ids ?? [...byId.keys()]) {
        const entry = byId.get(id)
        if (entry) forget(entry)
      }
      for (const entry of entries) {
        byId.set(entry.tenant.id, entry)
        bySlug.set(entry.tenant.slug, entry.tenant)
        for (const hostname of hostnames(entry)) byHostname.set(hostname, entry.tenant)
      }
    },
  }
}
