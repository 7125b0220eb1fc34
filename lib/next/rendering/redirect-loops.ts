/**
 * Finds redirect loops. A single request cannot show one, and a visitor may be redirected twice for a good reason. So
 * at a second redirect, or the first in a navigation, this process follows the redirects itself, as that visitor, to see
 * whether they end. It sees those of plugins and of the host alike, and needs nothing from the other servers.
 */
import type { IncomingHttpHeaders, RequestListener, Server } from 'node:http'
import { text } from 'node:stream/consumers'
import { LRUCache } from 'lru-cache'
import { sha256 } from '../../common/hash.js'
import type { Visit } from '../../runtime/types.js'
import { REQUEST_HEADER, type TenantRequest } from '../../server/open-requests.js'
import { askInMemory } from '../in-memory.js'
import { cookiesAfter } from '../post/take-post.js'
import { standin } from '../standin.js'

/** Browsers give up after 20. */
const MOST_HOPS = 15
const HOP_TIMEOUT_MS = 10_000
const RECENT = { max: 10_000, ttl: 10_000 }

/** Marks our own requests, in which no further search starts. A client that sends it loses only its own protection. */
const SEARCH_HEADER = 'x-standin-loop-search'
const NOT_REPEATED = /^(rsc$|next-|content-|accept-encoding|transfer-encoding|connection|if-|range|purpose|sec-purpose)/
/** How Next redirects once it has begun to send a page. */
const LATE_REDIRECT = /<meta id="__next-page-redirect"[^>]*content="\d+;url=([^"]*)"/

const redirected = new LRUCache<string, true>(RECENT)
const searches = new LRUCache<string, Promise<string[] | undefined>>(RECENT)

interface Hop {
  location: string | undefined
  cookie: string | undefined
}

async function hop(listener: RequestListener, url: URL, headers: IncomingHttpHeaders): Promise<Hop> {
  const answer = await askInMemory(listener, url.pathname + url.search, headers)
  const giveUp = setTimeout(() => answer.destroy(new Error('The page took too long.')), HOP_TIMEOUT_MS)
  try {
    const { location, 'content-type': type, 'set-cookie': set } = answer.headers
    const html = !location && type?.startsWith('text/html') ? await text(answer) : ''
    return {
      location: location ?? LATE_REDIRECT.exec(html)?.[1]?.replaceAll('&amp;', '&'),
      cookie: set ? cookiesAfter(headers.cookie, set) : headers.cookie,
    }
  } finally {
    clearTimeout(giveUp)
    answer.resume()
  }
}

async function search(
  { sentHeaders, socket, response }: TenantRequest,
  from: URL,
  to: URL,
): Promise<string[] | undefined> {
  const { server } = socket as unknown as { server: Server }
  const listener: RequestListener = (request, answer) => server.emit('request', request, answer)
  const headers: IncomingHttpHeaders = {
    ...Object.fromEntries(Object.entries(sentHeaders).filter(([name]) => !NOT_REPEATED.test(name))),
    accept: 'text/html',
    [REQUEST_HEADER]: response?.req.headers[REQUEST_HEADER],
    [SEARCH_HEADER]: '1',
  }
  const stateOf = ({ pathname, search }: URL): string => `${pathname}${search} ${headers.cookie}`
  const states = [stateOf(from)]
  const paths = [from.pathname]
  for (let url = to; url.host === from.host; ) {
    const seenAt = states.indexOf(stateOf(url))
    paths.push(url.pathname)
    // A loop that does not include this page is left to the pages that are in it.
    if (seenAt >= 0) return paths.includes(from.pathname, seenAt) ? paths : undefined
    if (states.push(stateOf(url)) > MOST_HOPS) return paths
    const { location, cookie } = await hop(listener, url, headers)
    if (!location) break
    if (cookie !== undefined) headers.cookie = cookie
    url = new URL(location, url)
  }
  return undefined
}

/** Gives the paths of the loop that a plugin's redirect to `location` would start, or undefined if there is none. */
export async function findRedirectLoop(
  open: TenantRequest,
  { request, host, address }: Visit,
  location: string,
): Promise<string[] | undefined> {
  const { basePath, server, outsideRequests } = standin()
  if (request?.method !== 'GET' || !location.startsWith('/') || SEARCH_HEADER in open.sentHeaders) return undefined
  const visitor = `${open.tenant.id} ${open.page?.plugin?.versionId} ${open.page?.pointId} ${address}`
  const isRepeated = redirected.has(visitor)
  redirected.set(visitor, true)
  // A navigation gets no second chance: when redirects lead Next's router back to the page that it is on, it does not
  // take that page's content again, and stays blank.
  const isNavigation = 'rsc' in open.sentHeaders
  if (!isRepeated && !isNavigation) return undefined
  try {
    const from = new URL(`http://${host}${basePath}${request.path}?${request.search}`)
    const key = sha256(`${visitor} ${from} ${location} ${open.sentHeaders.cookie}`)
    const to = new URL(basePath + location, from)
    const searching = searches.get(key) ?? outsideRequests(() => search(open, from, to))
    searches.set(key, searching, { noUpdateTTL: true })
    return await searching
  } catch (error) {
    server.log.warn({ err: error, tenant: open.tenant.slug }, "A plugin's redirect could not be followed")
    return undefined
  }
}
