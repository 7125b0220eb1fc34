import { normalizeHostname } from '../common/hostname.js'
import type { PublicOrigin } from '../common/origin.js'
import type { Config } from '../points/config.js'
import { ASSETS_PATH } from './paths.js'

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/

/** Where things are. Scheme and port come from the request that asks, since only its sender knows the way in. */
export interface Addresses {
  isConsole(hostname: string): boolean
  /** The host's root on the console's hostname, without a final slash. */
  root(from: PublicOrigin): string
  /** The root of a tenant's site, without a final slash. */
  site(from: PublicOrigin, slug: string): string
  /** The URL path of a tenant's assets, with a final slash. */
  assetBase(tenantId: string): string
}

export function createAddresses(
  { consoleUrl, tenantDomain, basePath }: { consoleUrl: URL; tenantDomain: string; basePath: string },
  config: () => Config,
): Addresses {
  const consoleHostname = normalizeHostname(consoleUrl.hostname)
  const isLocal = LOOPBACK.test(consoleHostname)

  function urlOf({ host, secure }: PublicOrigin, hostname: string): string {
    return `${secure ? 'https' : 'http'}://${hostname}${/:\d+$/.exec(host)?.[0] ?? ''}${basePath}`
  }

  const root = (from: PublicOrigin): string => urlOf(from, from.hostname)
  return {
    isConsole: (hostname) => hostname === consoleHostname || (isLocal && LOOPBACK.test(hostname)),
    root,
    site: (from, slug) =>
      config().tenant === 'path' ? `${root(from)}/${slug}` : urlOf(from, `${slug}.${tenantDomain}`),
    assetBase: (tenantId) => `${basePath}${ASSETS_PATH}/${tenantId}/`,
  }
}
