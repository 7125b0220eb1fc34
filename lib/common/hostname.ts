import { domainToASCII } from 'node:url'

const PLAIN = /^[a-z0-9.-]+$/

/** A `Host` header or a typed domain as tenants are keyed: ASCII, lower case, no port, no trailing dot. */
export function normalizeHostname(host: string): string {
  const name = host.trim().replace(/:\d*$/, '').toLowerCase()
  return (PLAIN.test(name) || name.startsWith('[') ? name : domainToASCII(name)).replace(/\.$/, '')
}
