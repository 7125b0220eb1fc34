import ipaddr from 'ipaddr.js'

/**
 * Who a call counts as coming from. Cookies are free to change, so it is the network address. One subscriber is given
 * a whole IPv6 network, from a /64 up to a /48.
 */
export function sourceOf(address: string): string {
  if (!address.includes(':')) return address
  if (!ipaddr.isValid(address)) return ''
  const parsed = ipaddr.process(address)
  return parsed instanceof ipaddr.IPv6 ? parsed.parts.slice(0, 3).join(':') : parsed.toString()
}
