import { normalizeHostname } from '../common/hostname.js'
import type { Logger } from '../common/logger.js'
import type { PublicOrigin } from '../common/origin.js'
import type { Config } from '../points/config.js'
import { tenantForHost } from '../records/live.js'
import type { StoredTenant } from '../tenants/read.js'
import { ASSETS_PATH } from './paths.js'

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/

/**
 * Builds the URLs of the console and of tenants' sites. The scheme and port come from the current request, because only
 * that shows how the server is reached from outside.
 */
export interface Addresses {
  isConsole(hostname: string): boolean
  /** The host's root on the console's hostname, without a final slash. */
  root(from: PublicOrigin): string
  /** The root of a tenant's site, without a final slash. */
  site(from: PublicOrigin, tenant: StoredTenant): string
  /** The URL path of a tenant's assets, with a final slash. */
  assetBase(tenantId: string): string
}

export function createAddresses(
  { consoleUrl, tenantDomain, basePath }: { consoleUrl: URL; tenantDomain: string; basePath: string },
  config: () => Config,
  log: Logger,
): Addresses {
  const consoleHostname = normalizeHostname(consoleUrl.hostname)
  const isLocal = LOOPBACK.test(consoleHostname)

  function urlOf({ host, secure }: PublicOrigin, hostname: string): string {
    return `${secure ? 'https' : 'http'}://${hostname}${/:\d+$/.exec(host)?.[0] ?? ''}${basePath}`
  }

  /**
   * Asks the host's `tenantUrl`. If that fails, the error is logged and the default URL is used, so that one tenant's
   * fault cannot break the console's list of tenants.
   */
  function hostsUrl(tenant: StoredTenant): string | undefined {
    try {
      const given = config().tenantUrl?.({ ...tenantForHost(tenant), domains: tenant.domains })
      if (given == null) return undefined
      const url = /^https?:\/\/[^?#]+$/i.test(given) && URL.parse(given)
      if (url) return url.origin + url.pathname.replace(/\/+$/, '')
      throw new Error(
        `It returned ${JSON.stringify(given)}. Return a URL such as https://acme.example, without a query.`,
      )
    } catch (err) {
      log.error({ err, tenant: tenant.slug }, 'tenantUrl() of standin.config failed')
      return undefined
    }
  }

  const root = (from: PublicOrigin): string => urlOf(from, from.hostname)
  return {
    isConsole: (hostname) => hostname === consoleHostname || (isLocal && LOOPBACK.test(hostname)),
    root,
    site: (from, tenant) =>
      hostsUrl(tenant) ??
      (config().tenant === 'path' ? `${root(from)}/${tenant.slug}` : urlOf(from, `${tenant.slug}.${tenantDomain}`)),
    assetBase: (tenantId) => `${basePath}${ASSETS_PATH}/${tenantId}/`,
  }
}
