import ipaddr from 'ipaddr.js'
import { StandinError } from '../../common/errors.js'

type Address = ipaddr.IPv4 | ipaddr.IPv6

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3')

function isWithin(address: Address, [network, bits]: [Address, number]): boolean {
  return address.kind() === network.kind() && address.match(network, bits)
}

/** `unicast` is whatever is in no special range, which in IPv6 includes unassigned space and `::a.b.c.d`. */
function isPublic(address: Address): boolean {
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || isWithin(address, GLOBAL_IPV6))
}

export function parseRange(range: string): [Address, number] {
  if (ipaddr.isValidCIDR(range)) return ipaddr.parseCIDR(range)
  if (ipaddr.isValid(range)) return [ipaddr.parse(range), range.includes(':') ? 128 : 32]
  throw new StandinError(
    'config-invalid',
    `standin.config: "${range}" in allowedPrivateAddresses is no address. Write it like "10.0.0.7" or "10.0.0.0/24".`,
  )
}

/** Whether a plugin may connect to this address. `allowed` is the host's `allowedPrivateAddresses`. */
export function isReachable(text: string, allowed: string[]): boolean {
  if (!ipaddr.isValid(text)) return false
  const address = ipaddr.parse(text)
  return isPublic(address) || allowed.some((range) => isWithin(address, parseRange(range)))
}
