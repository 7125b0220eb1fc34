import { normalizeHostname } from '../common/hostname.js'
import type { Config } from '../points/config.js'
import type { Records } from './types.js'

export type Hostnames = Pick<Records, 'consoleHostname' | 'tenantDomain' | 'lookup'>

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|0\.0\.0\.0|\[::1?\])$/

/**
 * Whether the host's own `tenant` function knows the hostname. A function with a default tenant answers for any name,
 * so its answer counts only if it differs from that for a name that cannot exist.
 */
function hostFindsTenant(recognise: Config['tenant'], { lookup }: Hostnames, hostname: string): boolean {
  if (typeof recognise !== 'function') return false
  const find = (name: string): unknown => {
    try {
      const ref = recognise({ hostname: name, headers: new Headers({ host: name }) })
      return (ref && lookup.find(ref)) || undefined
    } catch {
      return undefined
    }
  }
  const found = find(hostname)
  return found !== undefined && found !== find('nobody.invalid')
}

/** Whether `host` is the console's or any tenant's. Its port does not count, since cookies are sent to every port. */
export function isOwnHost(names: Hostnames, host: string, recognise?: Config['tenant']): boolean {
  const { consoleHostname, tenantDomain, lookup } = names
  const hostname = normalizeHostname(host)
  return (
    hostname === consoleHostname ||
    (LOOPBACK.test(consoleHostname) && LOOPBACK.test(hostname)) ||
    `.${hostname}`.endsWith(`.${tenantDomain}`) ||
    lookup.byHostname(hostname) !== undefined ||
    hostFindsTenant(recognise, names, hostname)
  )
}
