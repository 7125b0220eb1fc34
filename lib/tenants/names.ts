import { isIP } from 'node:net'
import { StandinError } from '../common/errors.js'
import { normalizeHostname } from '../common/hostname.js'
import { quote } from '../compiler/diagnostics.js'
import type { Tenant } from '../points/types.js'
import type { Records } from '../records/types.js'

const LABEL = /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/
export const LONGEST_NAME = 200
const LONGEST_HOSTNAME = 253

/** Where tenants are known by the first segment of the path, these would hide the console and the API. */
const RESERVED_SLUGS = ['api', 'standin']

export type Hostnames = Pick<Records, 'consoleHostname' | 'tenantDomain'>

function refuse(message: string): never {
  throw new StandinError('invalid-input', message)
}

/** Throws `invalid-input` unless a tenant can have the slug. `otherwise` is further advice to end the message with. */
export function checkSlug({ consoleHostname, tenantDomain }: Hostnames, slug: string, otherwise = ''): void {
  // Browsers refuse a hostname with a label that begins like Punycode and is none.
  if (!LABEL.test(slug) || slug.startsWith('xn--')) {
    refuse(
      `${quote(slug)} cannot be a slug, which is part of a hostname. ` +
        `Use up to 63 lower-case letters, digits and inner hyphens, like "acme-shop". ${otherwise}`.trim(),
    )
  }
  if (RESERVED_SLUGS.includes(slug) || `${slug}.${tenantDomain}` === consoleHostname) {
    refuse(`The slug "${slug}" is reserved for the console and its API. Choose another. ${otherwise}`.trim())
  }
}

export function readName(given: string): string {
  const name = given.trim()
  if (!name || name.length > LONGEST_NAME || /\p{Cc}/u.test(name)) {
    refuse(`${quote(given)} cannot be a tenant's name. Use one line of 1 to ${LONGEST_NAME} characters.`)
  }
  return name
}

/** Checks a custom domain, and gives it in the form by which the lookup finds it. */
export function readDomain({ consoleHostname, tenantDomain }: Hostnames, given: string): string {
  const hostname = /[/\\?#@%]/.test(given) ? '' : normalizeHostname(given)
  const labels = hostname.split('.')
  const isName = labels.length > 1 && labels.every((label) => LABEL.test(label)) && !isIP(hostname)
  // A browser reads "1.1" as the address 1.0.0.1.
  const isSentAsItIs = URL.parse(`https://${hostname}`)?.hostname === hostname
  if (!isName || !isSentAsItIs || hostname.length > LONGEST_HOSTNAME) {
    refuse(`${quote(given)} is not a domain. Write it like "shop.example.com": no scheme, path or "*".`)
  }
  if (hostname === consoleHostname) refuse(`"${hostname}" is the console's hostname, so no tenant can have it.`)
  if (`.${hostname}`.endsWith(`.${tenantDomain}`)) {
    refuse(`"${hostname}" belongs to "${tenantDomain}", where each tenant is served by its slug. Use another domain.`)
  }
  return hostname
}

/** What a search for tenants looks through. */
export function searchText({
  slug,
  name,
  externalId,
  domains = [],
}: Omit<Tenant, 'id'> & { domains?: string[] }): string {
  return [slug, name, externalId ?? [], domains].flat().join('\n').toLowerCase()
}
