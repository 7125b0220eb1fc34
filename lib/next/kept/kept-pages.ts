/**
 * Keeps the finished responses of overrides whose original is prerendered. A kept page is valid only as long as Next's
 * cache entry for the original is. So whenever the host revalidates that entry, in any way and on any server, the kept
 * page ends too. The host's proxy has already run for the request when this code is reached.
 */
import { createHash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import { FairCache } from '../../common/fair-cache.js'
import type { PagePoint } from '../../points/types.js'
import type { LiveTenant } from '../../records/live.js'
import type { PagePart, TenantRequest } from '../../server/open-requests.js'
import { askInMemory } from '../in-memory.js'
import type { RoutedPage } from '../internals/routed-page.js'
import { styleNonce } from '../rendering/nonce.js'
import { asHeaders } from '../routing/as-headers.js'
import { featuresOf } from '../routing/tenant-features.js'
import { standin } from '../standin.js'
import { type Held, holdResponse } from './hold-response.js'
import { isSameForAll } from './parts.js'
import { type Finished, restoreHeaders, sendFinished } from './send.js'

const MOST_BYTES = 16 * 2 ** 20
/** What a page's headers and records take beside its body, roughly. */
const OVERHEAD_BYTES = 2048
const STATUS_HEADER = 'x-standin-cache'

interface KeptPage extends Finished {
  originalRenderedAt: number
}

const keptPages = new FairCache<KeptPage>(MOST_BYTES)
/** The paths whose original was asked for lately, so that one which fails is not asked for again at each request. */
const recentlyAsked = new LRUCache<string, true>({ max: 1000, ttl: 5000 })

/** Decides, before the render, whether the response can be the same for all of the tenant's visitors. */
function mayBeKept(page: RoutedPage, point: PagePoint, open: TenantRequest): boolean {
  const { method, headers } = page.incoming
  // A POST goes on as a GET, and its page may show a notice for this visitor alone, even if no action ran.
  if (open.posted || open.postedTo || (method !== 'GET' && method !== 'HEAD')) return false
  if (standin().server.config.reuse === false) return false
  if (open.preview || featuresOf(open.tenant).hasRollout || point.access || styleNonce(asHeaders(headers))) return false
  // `load` can read cookies, and can turn a visitor away.
  if (open.page?.plugin && point.load && !point.staticData) return false
  return page.isPrerendered() && !page.bypassesCache()
}

/** Has Next render and cache the original. If all visitors get overrides, no other request would make it do so. */
async function renderOriginal(page: RoutedPage): Promise<void> {
  const path = page.path()
  if (recentlyAsked.has(path)) return
  recentlyAsked.set(path, true)
  const answer = await askInMemory(page.application(), path, { host: 'localhost' })
  await answer.toArray()
  if (await page.cachedOriginal()) recentlyAsked.delete(path)
}

/** Prepares a response to be sent again. Gives undefined if it failed, sets a cookie or has a personal part. */
function finishedFrom(
  { response, params }: RoutedPage,
  held: Held,
  tenant: LiveTenant,
  parts: PagePart[],
): Finished | undefined {
  const setsCookie = held.headers.some(([name]) => name === 'set-cookie')
  if (response.statusCode !== 200 || response.destroyed || setsCookie) return undefined
  if (!parts.every((part) => isSameForAll(part, params))) return undefined
  return {
    tenant,
    body: held.body,
    headers: held.headers.filter(([name]) => name !== 'cache-control'),
    etag: `"${createHash('sha1').update(held.body).digest('base64url')}"`,
    renders: parts.map(({ reuse }) => reuse),
  }
}

/**
 * Answers with a kept page and gives true, if there is a current one. Otherwise it gives false, and arranges for the
 * response that Next is about to render to be kept, if it can be.
 */
export async function answerIfKept(page: RoutedPage, point: PagePoint, open: TenantRequest): Promise<boolean> {
  if (!mayBeKept(page, point, open)) return false
  const { incoming, response } = page
  const { tenant } = open
  const { server, outsideRequests } = standin()
  const warn = (err: unknown): undefined => void server.log.warn({ err, route: page.route }, "Next's page cache failed")
  const client = server.client(asHeaders(incoming.headers))
  const key = JSON.stringify([client.host, client.secure, open.url, open.page?.plugin?.versionId, page.variant()])
  const original = await page.cachedOriginal().catch(warn)
  const kept = keptPages.get(tenant.id, key)
  const isCurrent =
    kept?.tenant === tenant &&
    kept.originalRenderedAt === original?.renderedAt &&
    (await Promise.all(kept.renders.map((render) => render.confirm()))).every(Boolean)
  if (isCurrent) {
    for (const render of kept.renders) render.countRequest(client.address)
    restoreHeaders(page, kept)
    response.setHeader(STATUS_HEADER, 'HIT')
    sendFinished(page, kept, original.staleAt)
    return true
  }
  if (kept) keptPages.delete(tenant.id, key)
  if (incoming.method === 'HEAD') return false

  const parts: PagePart[] = []
  open.parts = parts
  holdResponse(response, (held) => {
    const finished = finishedFrom(page, held, tenant, parts)
    if (!finished) return void response.end(held.body)
    if (original) {
      const bytes = held.body.length + OVERHEAD_BYTES
      keptPages.set(tenant.id, key, { ...finished, originalRenderedAt: original.renderedAt }, bytes)
    } else outsideRequests(() => renderOriginal(page).catch(warn))
    if (held.headers.some(([name]) => name === 'cache-control')) response.removeHeader('cache-control')
    response.setHeader(STATUS_HEADER, 'MISS')
    sendFinished(page, finished, original?.staleAt ?? 0)
  })
  return false
}
