import type { NextRequest } from 'next/server'
import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import type { LiveTenant, Preview } from '../../records/live.js'
import {
  keepRequest,
  type OpenRequest,
  openRequest,
  REQUEST_HEADER,
  unwatchedRequest,
} from '../../server/open-requests.js'
import type { Claim } from '../../server/outage.js'
import { standin } from '../standin.js'
import { resolveTenant } from '../tenant.js'
import { admit, openPreview, PREVIEW_PARAM, previewToken } from './cookies.js'
import { destinationOf, forward, headersAfter } from './forward.js'
import { postReader } from './plain-post.js'
import { SUSPENDED, textPage, UNAVAILABLE, UNKNOWN_HOST } from './text-page.js'

type Answer = Response | undefined

/** The query that plugins see. It has no preview token, and is empty for a host action's form that was sent by GET. */
function publicSearch(url: NextRequest['nextUrl']): string {
  if (!url.search || url.searchParams.has(HOST_ACTION_FIELD)) return ''
  if (!url.searchParams.has(PREVIEW_PARAM)) return url.search.slice(1)
  return String(new URLSearchParams([...url.searchParams].filter(([name]) => name !== PREVIEW_PARAM)))
}

/**
 * Writes the proxy's decision on the open request. If there is none, it makes one and gives its `newId`, which the
 * request must carry from then on. A request that its client has given up need not be remembered again.
 */
function noteDecision(
  request: NextRequest,
  decision: Partial<OpenRequest>,
  isGivenUp = false,
): { newId: string | undefined } {
  const { headers, method } = request
  const watched = openRequest(headers)
  const kindOfPost = method === 'POST' ? postReader(request) : undefined
  const open = Object.assign(watched ?? unwatchedRequest(headers), decision, { kindOfPost })
  return { newId: watched || isGivenUp ? undefined : keepRequest(open) }
}

/** Forwards the request under its id, and forbids shared caches to keep a personal response. */
function forwardUnderId(request: NextRequest, answer: Answer, newId: string | undefined, personal: boolean): Response {
  const response = forward(request, answer, newId ?? request.headers.get(REQUEST_HEADER))
  if (personal) response.headers.set('cache-control', 'private, no-store')
  return response
}

/** Notes whose plugins the request gets, and lets it go on. The result is undefined if the request needs no change. */
function sendOn(request: NextRequest, answer: Answer, tenant: LiveTenant, preview?: Preview | null): Answer {
  const { headers, nextUrl, signal } = request
  const { visitorKey, cookies, personal } = admit(request, tenant, standin().server.client(headers).secure, preview)
  const url = { path: nextUrl.pathname, search: publicSearch(nextUrl) }
  const { newId } = noteDecision(request, { tenant, visitorKey, preview: preview ?? null, url }, signal.aborted)
  if (!answer && !personal && !newId) return undefined

  const response = forwardUnderId(request, answer, newId, personal)
  for (const cookie of cookies) response.headers.append('set-cookie', cookie)
  return response
}

/** Lets a request that may be a tenant's go on to the original, which no shared cache may keep for that tenant. */
function sendOnDuringOutage(request: NextRequest, answer: Answer, claim: Claim): Response {
  const { config, outage } = standin().server
  if (claim.remembered?.suspended) return textPage(SUSPENDED)
  // A hostname that is not among the remembered tenants may be a new tenant's, so it gets a 503 rather than a 404.
  if (!claim.remembered && outage?.remembers && config.unknownHost === 'not-found') return textPage(UNAVAILABLE)
  const { newId } = noteDecision(request, { tenant: null, claim })
  return forwardUnderId(request, answer, newId, true)
}

/**
 * Decides from the in-memory lookup whose request this is, and with that which plugins it gets. `answer` is that of the
 * host's own proxy. Synchronous, except for previews.
 */
export function routeRequest(request: NextRequest, answer: Answer): Answer | Promise<Answer> {
  const path = destinationOf(request, answer)?.pathname
  if (path === undefined || path.startsWith('/api/standin/') || path.startsWith('/_next/')) return answer

  const { headers, nextUrl } = request
  const { server } = standin()
  const { hostname, secure } = server.client(headers)
  const seen = typeof server.config.tenant === 'function' ? headersAfter(request, answer) : headers
  const { tenant, claim } = resolveTenant(server, hostname, seen, nextUrl.pathname)
  if (claim) return sendOnDuringOutage(request, answer, claim)
  if (!tenant) {
    Object.assign(openRequest(headers) ?? {}, { tenant: null })
    return server.config.unknownHost === 'not-found' && !server.isConsole(hostname) ? textPage(UNKNOWN_HOST) : answer
  }
  if (tenant.suspended) return textPage(SUSPENDED)

  const token = previewToken(request, secure)
  if (!token) return sendOn(request, answer, tenant)
  return openPreview(tenant, token).then((preview) => sendOn(request, answer, tenant, preview))
}
