import { cacheTagOf } from '../../points/cdn.js'
import type { LiveTenant } from '../../records/live.js'
import type { Reuse } from '../../runtime/types.js'
import type { RoutedPage } from '../internals/routed-page.js'
import { standin } from '../standin.js'
import type { Held } from './hold-response.js'

export interface Finished extends Held {
  etag: string
  /** The tenant as it was for the render. Any change to a tenant replaces this object in the lookup. */
  tenant: LiveTenant
  /** The renders of the plugins that the page shows. */
  renders: Reuse[]
}

/** Next appends to the host's values of these headers. Any other header that the host has set, it leaves alone. */
const LISTS = new Set(['link', 'vary'])

/** Lets a CDN purge all of a tenant's pages at once, the originals too. */
export function tagForCdn({ response }: RoutedPage, tenantId: string): void {
  if (!standin().server.config.cdn) return
  for (const name of ['cache-tag', 'surrogate-key']) response.appendHeader(name, cacheTagOf(tenantId))
}

export function restoreHeaders({ response }: RoutedPage, { headers }: Held): void {
  for (const [name, values] of headers) {
    if (LISTS.has(name)) response.appendHeader(name, values)
    else if (!response.hasHeader(name)) response.setHeader(name, values.join(', '))
  }
}

/**
 * Gives for how many seconds a CDN may keep the response. That is 0 for a page that read storage, because nothing
 * purges it after a write. It is also 0 for a navigation, whose answer depends on headers that CDNs ignore, and for a
 * response that sets a cookie.
 */
function secondsInCdn({ response }: RoutedPage, { tenant, renders }: Finished, staleAt: number): number {
  const {
    config: { cdn },
    lookup,
  } = standin().server
  // The request cannot tell a navigation here: Next 15.5 and 16.0 may have removed its `rsc` header by now.
  const isDocument = String(response.getHeader('content-type')).startsWith('text/html')
  if (!cdn || !isDocument || response.hasHeader('set-cookie') || renders.some(({ took }) => took.storage)) return 0
  // The tenant has changed during the render, and the purge may be over already.
  if (lookup.byId(tenant.id) !== tenant) return 0
  const until = Math.min(staleAt, ...renders.map(({ expiresAt = Infinity }) => expiresAt))
  return Math.floor(Math.min(cdn.seconds, (until - Date.now()) / 1000))
}

/** Sends the page, or a 304. `staleAt` is when the original goes stale. The host's own `Cache-Control` is kept. */
export function sendFinished(page: RoutedPage, finished: Finished, staleAt: number): void {
  const { incoming, response } = page
  const { etag, body } = finished
  const seconds = secondsInCdn(page, finished, staleAt)
  if (!response.hasHeader('cache-control')) {
    response.setHeader('cache-control', seconds > 0 ? `max-age=0, s-maxage=${seconds}` : 'private, no-cache')
  }
  response.setHeader('etag', `W/${etag}`)
  if (incoming.headers['if-none-match']?.includes(etag)) {
    response.statusCode = 304
    response.end()
    return
  }
  response.setHeader('content-length', body.length)
  response.end(incoming.method === 'HEAD' ? undefined : body)
}
