import { cacheTagOf } from '../../points/cdn.js'
import type { LiveTenant } from '../../records/live.js'
import type { Reuse } from '../../runtime/types.js'
import type { RoutedPage } from '../internals/routed-page.js'
import { standin } from '../standin.js'
import type { Held } from './hold-response.js'

export interface Finished extends Held {
  etag: string
  /** As it was for the render. Any change to a tenant replaces this object in the lookup. */
  tenant: LiveTenant
  /** Of the plugins that the page shows. */
  renders: Reuse[]
}

/** Next adds to these, where it would not replace the host's other headers. */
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
 * Nothing purges a page when a plugin's storage changes. The answer to a navigation depends on headers that CDNs ignore,
 * and a cookie must not be shared.
 */
function secondsInCdn({ incoming, response }: RoutedPage, { tenant, renders }: Finished, staleAt: number): number {
  const {
    config: { cdn },
    lookup,
  } = standin().server
  if (!cdn || incoming.headers.rsc || response.hasHeader('set-cookie') || renders.some(({ took }) => took.storage))
    return 0
  // The tenant has changed during the render, and the purge may be over already.
  if (lookup.byId(tenant.id) !== tenant) return 0
  const until = Math.min(staleAt, ...renders.map(({ expiresAt = Infinity }) => expiresAt))
  return Math.floor(Math.min(cdn.seconds, (until - Date.now()) / 1000))
}

/** `staleAt` is when Next will render the original again. A `Cache-Control` that the host has set stands. */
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
