import { isIP } from 'node:net'
import { type Context, Hono } from 'hono'
import type { Source } from '../auth/types.js'
import { problemResponse, StandinError } from '../common/errors.js'
import type { PublicOrigin } from '../common/origin.js'
import { createMediaReader } from '../media/reader.js'
import { serveAsset, serveMedia } from './assets.js'
import { checkAuditQuota } from './audit-quota.js'
import { guard } from './guard.js'
import { HANDLERS } from './handlers/index.js'
import { readBytes, readJson, readQuery } from './input.js'
import { API_PATH, ASSETS_PATH, MEDIA_PATH } from './paths.js'
import { noSuchPath, refusal } from './refusals.js'
import { ROUTES, type RouteKey } from './routes/index.js'
import type { Route } from './routes/route.js'
import type { Reply, Services } from './types.js'

type AnyHandler = (call: object, services: Services) => unknown

function respond({ response }: Route, result: unknown, { status, headers }: Reply): Response {
  if (!headers.has('cache-control')) headers.set('cache-control', 'no-store')
  headers.set('x-content-type-options', 'nosniff')
  if (!response) return new Response(null, { status: 204, headers })
  // Encoding drops whatever the schema does not name.
  if (typeof response !== 'string') return Response.json(response.encode(result), { status, headers })
  if (!headers.has('content-type')) headers.set('content-type', `${response}; charset=utf-8`)
  return new Response(result as BodyInit, { status, headers })
}

export function isReachable(
  { addresses }: Pick<Services, 'addresses'>,
  { hostname }: PublicOrigin,
  route?: Route,
): boolean {
  return addresses.isConsole(hostname) || (!!route?.byAddress && isIP(hostname.replace(/^\[|\]$/g, '')) !== 0)
}

async function answer(services: Services, key: RouteKey, { req }: Context): Promise<Response> {
  const route: Route = ROUTES[key]
  const request = req.raw
  const source: Source & PublicOrigin = { ...services.client(request.headers), headers: request.headers }
  if (!isReachable(services, source, route)) throw noSuchPath()
  const params = req.param()
  const { caller, tenant } = await guard(services, request, source, route.permission, params.tenant)
  // Another server may have created the tenant a moment ago.
  if (tenant && !services.records.lookup.byId(tenant.id)) await services.records.store.catchUp()
  await checkAuditQuota(services, key, caller, tenant)
  const query = route.query && readQuery(request, route.query)
  const { fileLimit = 'fileBytes' } = route
  const limits = (tenant && services.records.lookup.byId(tenant.id)?.limits) ?? services.records.limits
  const body = await (route.body === 'file'
    ? readBytes(request, fileLimit, limits[fileLimit])
    : route.body && readJson(request, route.body))
  const reply: Reply = { status: route.status ?? 200, headers: new Headers() }
  const by = caller && tenant && { tenantId: tenant.id, actor: caller.actor, accountId: caller.account?.id }
  const call = { params, query, body, caller, tenant, by, source, reply }
  return respond(route, await (HANDLERS[key] as AnyHandler)(call, services), reply)
}

function wrongMethod(allowed: string[]): Response {
  const allow = allowed.join(', ')
  const response = problemResponse(new StandinError('method-not-allowed', `This path answers only ${allow}.`))
  response.headers.set('allow', allow)
  return response
}

/** Answers the API, the assets and the media. */
export function createRouter(services: Services): (request: Request) => Promise<Response> {
  const app = new Hono({ strict: false })
  const isConsole = ({ req }: Context): boolean => isReachable(services, services.client(req.raw.headers))
  const refuse = (error: unknown, { req }: Context): Response => refusal(error, req.raw, services.log)
  const methods = new Map<string, string[]>()
  for (const key of Object.keys(ROUTES) as RouteKey[]) {
    const [method = '', template = ''] = key.split(' ')
    const path = API_PATH + template.replace(/\{(\w+)\}/g, ':$1')
    methods.set(path, [...(methods.get(path) ?? []), method])
    app.on(method, path, async (context) => {
      const start = performance.now()
      const response = await answer(services, key, context).catch((error) => refuse(error, context))
      services.metrics.observeRequest(key, response.status, (performance.now() - start) / 1000)
      return response
    })
  }
  for (const [path, allowed] of methods) {
    app.all(path, (context) => (isConsole(context) ? wrongMethod(allowed) : context.notFound()))
  }
  const readMedia = createMediaReader(services.records)
  app.get(`${MEDIA_PATH}/:name`, ({ req }) => serveMedia(services, readMedia, req.raw, req.param('name') ?? ''))
  app.get(`${ASSETS_PATH}/:tenantId/:name`, ({ req }) => serveAsset(services, req.raw, req.param()))
  app.notFound(() => problemResponse(noSuchPath()))
  app.onError(refuse)
  return async (request) => app.fetch(request)
}
