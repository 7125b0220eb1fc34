import { bearerToken, isSameSecret } from '../auth/keys.js'
import { problemResponse } from '../common/errors.js'
import { notJoined } from '../common/outage.js'
import { API_PATH, ASSETS_PATH } from './paths.js'
import { noSuchPath, refusal } from './refusals.js'
import { isReachable } from './router.js'
import { ROUTES, type RouteKey } from './routes/index.js'
import type { Services } from './types.js'

type OutageServices = Pick<Services, 'addresses' | 'client' | 'log' | 'metrics' | 'metricsToken'> & {
  adminToken: string
}

/**
 * Answers the API and the assets until the store has been opened. Liveness and metrics work, and all else gets a 503.
 */
export function createOutageRouter(services: OutageServices): (request: Request) => Promise<Response> {
  const { client, log, metrics, metricsToken, adminToken } = services
  const headers = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' }

  function mayScrape(request: Request): boolean {
    const given = bearerToken(request.headers) ?? ''
    return [metricsToken, adminToken].some((token) => token && isSameSecret(given, token))
  }

  return async (request) => {
    const path = new URL(request.url).pathname.replace(/\/$/, '')
    const key = `${request.method === 'HEAD' ? 'GET' : request.method} ${path.replace(API_PATH, '')}` as RouteKey
    if (!path.startsWith(`${ASSETS_PATH}/`) && !isReachable(services, client(request.headers), ROUTES[key])) {
      return problemResponse(noSuchPath())
    }
    if (key === 'GET /live') return Response.json({ status: 'alive' }, { headers })
    if (key !== 'GET /metrics' || !mayScrape(request)) return refusal(notJoined(), request, log)
    return new Response(await metrics.text(), { headers: { ...headers, 'content-type': 'text/plain; charset=utf-8' } })
  }
}
