import type { NextRequest } from 'next/server'
import { isOverridePath, overridePath } from '../../points/match.js'
import { standin } from '../standin.js'
import { resolveTenant } from '../tenant.js'
import { openPreview, previewToken } from './audience.js'
import { decide } from './decide.js'
import { destinationOf, forward } from './forward.js'
import { isPlainPost } from './plain-post.js'
import { NOT_FOUND, SUSPENDED, textPage, UNKNOWN_HOST } from './text-page.js'

type Answer = Response | undefined

/** From memory. Most requests need not even a promise: only a preview and a POST to a point have to be read first. */
export function routeRequest(request: NextRequest, answer: Answer): Answer | Promise<Answer> {
  const path = destinationOf(request, answer)?.pathname
  if (path === undefined) return answer
  if (isOverridePath(path)) return textPage(NOT_FOUND)
  if (path.startsWith('/api/standin/') || path.startsWith('/_next/')) return answer

  const { headers, nextUrl, method } = request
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

  const known = { request, answer, origin, tenant, point, path }
  const token = previewToken(request, origin.secure)
  const posts = point !== undefined && method === 'POST'
  if (!token && !posts) return decide(known)
  return Promise.all([token ? openPreview(tenant, token) : undefined, posts && isPlainPost(request)]).then(
    ([preview, plainPost]) => decide({ ...known, preview, plainPost }),
  )
}
