import type { Tenant } from './types.js'

/** The pages of one tenant that a CDN must forget. */
export interface StalePages {
  /** As it was before the change. */
  tenant: Tenant
  /** The responses of the tenant's page points name this in `Cache-Tag` and `Surrogate-Key`. */
  tag: string
  /** For a CDN that purges by path: the public paths, as patterns such as `/products/[id]`. */
  routes: string[]
}

export interface Cdn {
  /** For how long a CDN may keep an override, at most. */
  seconds: number
  /** Called on every server, within a second of a change. If it throws, it is called again. */
  purge(stale: StalePages[]): unknown
}

export const cacheTagOf = (tenantId: string): string => `standin-${tenantId}`
