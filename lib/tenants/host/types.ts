import type { ErrorCode } from '../../common/errors.js'
import type { ExternalId, Tenant } from '../../points/types.js'

/** One of the host's own tenants. A field that is left out, or null, stays as it is. */
export interface HostTenant {
  externalId: ExternalId
  /** Its subdomain or path prefix, in any case. A new tenant without one gets a slug made from its name and its id. */
  slug?: string | null
  /** What the console calls it. */
  name?: string | null
  /** All of its custom domains. */
  domains?: readonly string[] | null
  suspended?: boolean | null
}

export interface SaveOptions {
  /** Takes over, with all its plugins, a tenant that has the same slug and no external id yet. */
  adopt?: boolean
}

export interface RefusedTenant {
  /** As the host gave it. */
  tenant: HostTenant
  code: ErrorCode
  message: string
}

export interface SyncReport {
  created: number
  /** Adopted tenants count here. */
  updated: number
  unchanged: number
  refused: RefusedTenant[]
  /** The external ids that Standin has and the list did not. Those tenants are kept. */
  unlisted: string[]
}

/** What `standin/tenants` does, on one store. */
export interface HostTenants {
  save(tenant: HostTenant, options: SaveOptions): Promise<Tenant>
  sync(tenants: HostTenant[], options: SaveOptions): Promise<SyncReport>
  remove(externalId: ExternalId): Promise<boolean>
}
