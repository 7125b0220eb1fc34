import type { NextRequest } from 'next/server'
import { isCrossOrigin, type PublicOrigin } from '../../common/origin.js'
import { overridePath, paramsOf } from '../../points/match.js'
import { HOST_ACTION_FIELD } from '../../protocol/call.js'
import type { LiveTenant, Preview } from '../../records/live.js'
import type { Pass } from '../pass.js'
import type { RoutedPoint } from '../point-finder.js'
import { standin } from '../standin.js'
import { admit, PREVIEW_PARAM } from './audience.js'
import { forward } from './forward.js'
import { traitsOf } from './tenant-features.js'

const POST_HANDLER = '/api/standin/post'

interface Known {
  request: NextRequest
  /** Of the host's own proxy. */
  answer: Response | undefined
  origin: PublicOrigin
  tenant: LiveTenant
  /** After the host's own rewrite. */
  path: string
  point: RoutedPoint | undefined
  preview?: Preview | null
  plainPost?: boolean
}

/** The query without a preview's token. A host action's form that was sent by GET shows none of its fields. */
function publicSearch(url: NextRequest['nextUrl']): string {
  if (!url.search || url.searchParams.has(HOST_ACTION_FIELD)) return ''
  if (!url.searchParams.has(PREVIEW_PARAM)) return url.search.slice(1)
  return String(new URLSearchParams([...url.searchParams].filter(([name]) => name !== PREVIEW_PARAM)))
}

/** Where a request for a point's page must go, if not to the page. Completes the pass. */
function rewriteFor({ request, origin, path, plainPost }: Known, point: RoutedPoint, pass: Pass): string | undefined {
  const { server, basePath, findPoint } = standin()
  const { headers, nextUrl } = request
  const [plugin] = server.runtime.select(pass, point.id)
  const page = (): Pass['page'] => ({ pointId: point.id, params: paramsOf(point.route, path), plugin })

  // A form of this site may outlive its plugin in a visitor's tab, and the original cannot take its POST.
  if (plainPost && (plugin || (headers.has('origin') && !isCrossOrigin(headers, origin)))) {
    Object.assign(pass, { page: page(), postedTo: nextUrl.href.slice(nextUrl.origin.length) || basePath })
    return POST_HANDLER
  }
  const overridden = plugin && server.runtime.isAvailable(plugin, point.id)
  if (!overridden && !(point.forceStatic && (pass.preview || traitsOf(pass.tenant).hasSlots))) return undefined
  const to = overridePath(point.route, path)
  // `/shop/sale/~override` is not the override route of `/shop/[category]` if there is a `/shop/sale/[id]`.
  if (point.route.includes('[') && findPoint(to) !== point) return undefined
  pass.page = page()
  return to
}

/** Gives a tenant's request its pass, and sends it on. Undefined leaves it untouched. */
export function decide(known: Known): Response | undefined {
  const { request, answer, origin, tenant, point, preview } = known
  const { nextUrl } = request
  const { visitorKey, cookies, personal } = admit(request, tenant, origin.secure, preview)
  const pass: Pass = {
    tenant,
    visitorKey,
    preview: preview ?? null,
    path: nextUrl.pathname,
    search: publicSearch(nextUrl),
  }
  const to = point && rewriteFor(known, point, pass)
  const passId = standin().passes.issue(request, pass)
  if (!answer && !to && !personal && !passId) return undefined

  const response = forward(request, answer, { passId, to })
  for (const cookie of cookies) response.headers.append('set-cookie', cookie)
  if (personal) response.headers.set('cache-control', 'private, no-store')
  if (pass.postedTo) {
    // The page that answers a POST passes the host's proxy again, and brings the policy that fits its nonce.
    response.headers.delete('content-security-policy')
    response.headers.delete('content-security-policy-report-only')
  }
  return response
}
