import type { NextRequest } from 'next/server'
import { isCrossOrigin, type PublicOrigin } from '../../common/origin.js'
import { isOverridePath, overridePath, paramsOf } from '../../points/match.js'
import { HOST_ACTION_FIELD } from '../../sandbox/protocol.js'
import type { Pass } from '../pass.js'
import type { RoutedPoint } from '../point-finder.js'
import { standin } from '../standin.js'
import { resolveTenant } from '../tenant.js'
import { admit, PREVIEW_PARAM } from './audience.js'
import { destinationOf, forward } from './forward.js'
import { isPlainPost } from './plain-post.js'
import { NOT_FOUND, SUSPENDED, textPage, UNKNOWN_HOST } from './text-page.js'
import { traitsOf } from './traits.js'

const POST_HANDLER = '/api/standin/post'

/** The query without a preview's token. A host action's form that was sent by GET shows none of its fields. */
function publicSearch({ search, searchParams }: NextRequest['nextUrl']): string {
  if (!search || searchParams.has(HOST_ACTION_FIELD)) return ''
  if (!searchParams.has(PREVIEW_PARAM)) return search.slice(1)
  return String(new URLSearchParams([...searchParams].filter(([name]) => name !== PREVIEW_PARAM)))
}

/** Where a request for a point's page must go, if not to the page. Completes the pass. */
async function rewriteFor(
  request: NextRequest,
  origin: PublicOrigin,
  point: RoutedPoint,
  path: string,
  pass: Pass,
): Promise<string | undefined> {
  const { server, basePath, findPoint } = standin()
  const [plugin] = server.runtime.select(pass, point.id)
  const page = (): Pass['page'] => ({ pointId: point.id, params: paramsOf(point.route, path), plugin })

  // A form of this site may outlive its plugin in a visitor's tab, and the original cannot take its POST.
  const mayBeOurs = (): boolean => request.headers.has('origin') && !isCrossOrigin(request.headers, origin)
  if (request.method === 'POST' && (plugin || mayBeOurs()) && (await isPlainPost(request))) {
    const { href, origin: ownOrigin } = request.nextUrl
    Object.assign(pass, { page: page(), postedTo: href.slice(ownOrigin.length) || basePath })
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

/** From memory, with no I/O unless the request carries a preview or is a multipart POST. */
export async function routeRequest(request: NextRequest, answer: Response | undefined): Promise<Response | undefined> {
  const destination = destinationOf(request, answer)
  if (!destination) return answer
  const { headers, nextUrl } = request
  const path = destination.pathname
  if (isOverridePath(path)) return textPage(NOT_FOUND)
  if (path.startsWith('/api/standin/') || path.startsWith('/_next/')) return answer

  const { server, passes, findPoint } = standin()
  const origin = server.client(headers)
  const tenant = resolveTenant(server, origin.hostname, headers, nextUrl.pathname)
  if (!tenant) {
    const refused = server.config.unknownHost === 'not-found' && !server.isConsole(origin.hostname)
    return refused ? textPage(UNKNOWN_HOST) : answer
  }
  if (tenant.suspended) return textPage(SUSPENDED)

  const point = findPoint(path)
  if (point && passes.read(headers)?.posted) return forward(request, answer, { to: overridePath(point.route, path) })

  const { audience, cookies, personal } = await admit(request, tenant, origin.secure)
  const pass: Pass = { ...audience, path: nextUrl.pathname, search: publicSearch(nextUrl) }
  const to = point && (await rewriteFor(request, origin, point, path, pass))
  if (request.signal.aborted) return answer
  const passId = passes.issue(headers, pass)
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
