import { normalizeHostname } from './hostname.js'

/** Where the visitor believes a request went, after trusted proxies are accounted for. */
export interface PublicOrigin {
  /** The host as it was sent, with its port. */
  host: string
  /** The result of `normalizeHostname`. */
  hostname: string
  secure: boolean
}

function authority(url: string): string | undefined {
  if (!URL.canParse(url)) return undefined
  const { hostname, port } = new URL(url)
  return `${normalizeHostname(hostname)}:${port}`
}

/**
 * Whether a browser sent this write from another origin. Tenants are sibling subdomains, so `SameSite` cookies do
 * not tell them apart. A client that is no browser sends neither header, and has no visitor's cookies to abuse.
 */
export function isCrossOrigin(headers: Pick<Headers, 'get'>, { host, secure }: PublicOrigin): boolean {
  const site = headers.get('sec-fetch-site')
  if (site) return site !== 'same-origin' && site !== 'none'
  const origin = headers.get('origin')
  if (origin === null) return false
  const from = authority(origin)
  return from === undefined || from !== authority(`${secure ? 'https' : 'http'}://${host}`)
}
