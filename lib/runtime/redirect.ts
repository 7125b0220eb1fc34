import { StandinError } from '../common/errors.js'
import type { Visit } from './types.js'

/** Proxies refuse a response whose headers are much longer. */
const LONGEST_LOCATION = 3000
const OWN_ORIGIN = 'https://own.invalid'

function refuse(location: string, reason: string): never {
  throw new StandinError('redirect-refused', `redirect(${JSON.stringify(location.slice(0, 200))}) ${reason}`)
}

function isOwn(url: URL, host: string | undefined): boolean {
  const own = `${url.protocol}//${host}`
  return url.origin === OWN_ORIGIN || (host !== undefined && URL.canParse(own) && new URL(own).host === url.host)
}

/** Whether the redirect leads to the same request, ignoring the fragment. The GET that follows a POST is another. */
function repeats(url: URL, base: string, request: Visit['request']): boolean {
  if (request?.method !== 'GET' || url.pathname !== new URL(base).pathname) return false
  return String(url.searchParams) === String(new URLSearchParams(request.search))
}

/**
 * Gives a path on the visitor's own origin, or the URL of a granted host. The guest's text is parsed as a browser would
 * parse it, and only the parser's own ASCII spelling goes on.
 */
export function checkRedirect(location: string, visit: Pick<Visit, 'host' | 'request'>, grant: string[]): string {
  const base = Object.assign(new URL(OWN_ORIGIN), { pathname: visit.request?.path ?? '/' }).href
  if (!URL.canParse(location, base)) refuse(location, 'names no path or URL. Write it like "/cart".')
  const url = new URL(location, base)
  if (url.protocol !== 'https:' && url.protocol !== 'http:') refuse(location, 'must name a path, or an http(s) URL.')
  if (url.username || url.password) refuse(location, 'must not hold a user name or a password.')
  if (url.href.length > LONGEST_LOCATION) refuse(location, `is longer than ${LONGEST_LOCATION} characters.`)
  if (isOwn(url, visit.host)) {
    if (url.pathname.startsWith('//')) refuse(location, 'gives a path that a browser would take for another site.')
    if (repeats(url, base, visit.request)) refuse(location, 'leads to the page that is being rendered, without end.')
    return url.pathname + url.search + url.hash
  }
  const capability = `redirect:${url.host}`
  if (!grant.includes(capability)) refuse(location, `leaves the site, which needs the capability "${capability}".`)
  return url.href
}
