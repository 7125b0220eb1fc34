import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http'
import type { RouteParams } from '../../points/types.js'
import { type FreshRender, renderAfresh } from './fresh-render.js'
import {
  type Found,
  type LoaderTree,
  type ModuleLoader,
  type NextServer,
  type RenderContext,
  type RouteModule,
  requireNext,
  type SegmentModule,
} from './next-server.js'
import { type PageCache, pageCacheOf } from './page-cache.js'

/** A request that Next has routed to a page of the App Router. */
export interface RoutedPage extends PageCache {
  incoming: IncomingMessage
  response: ServerResponse
  /** As the folders of `app` spell it, without groups. */
  route: string
  /** Decoded. */
  params: RouteParams
  /** Everything in the request that Next's render of a prerendered page depends on, as a JSON value. */
  variant(): unknown
  /** Whether Next's router asks ahead of a click. */
  isPrefetch(): boolean
  /** The page, its layouts, and the pages of parallel routes beside it. */
  loadModules(): Promise<SegmentModule[]>
  /** The pages of any route of the application, as `app` spells them with groups. */
  filesOf(route: string): string[]
  /**
   * Gives a listener that serves any path of the host, written without a query or base path. In production its requests
   * do not pass the proxy.
   */
  application(): RequestListener
  /** Makes Next go on as if the method were GET. */
  treatAsGet(): void
  /** Makes Next render the route for this request alone, and keep the result in no cache. */
  renderAfresh(options: FreshRender): void
}

/** Next's router uses these headers to ask for the data of a page, or for a part of it. */
const ROUTER_HEADERS = [
  'rsc',
  'next-router-state-tree',
  'next-router-prefetch',
  'next-router-segment-prefetch',
  'next-url',
]

function loadersIn([, children, { layout, page }]: LoaderTree): ModuleLoader[] {
  const own = layout ?? page
  return [...(own ? [own] : []), ...Object.values(children).flatMap(loadersIn)]
}

function describe(server: NextServer, context: RenderContext, { components }: Found): RoutedPage {
  const { req, res, pathname: route } = context
  const routeModule = components.routeModule as RouteModule
  const given = Object.entries(context.renderOpts.params ?? {})
  const params = Object.fromEntries(given.filter(([, value]) => value?.length)) as RouteParams

  return {
    ...pageCacheOf(server, req.originalRequest, routeModule, route, params),
    incoming: req.originalRequest,
    response: res.originalResponse,
    route,
    params,
    variant: () => [route, params, context.query, ROUTER_HEADERS.map((name) => req.originalRequest.headers[name])],
    isPrefetch: () => 'next-router-prefetch' in req.originalRequest.headers,
    async loadModules() {
      // As in Next's own preloading: a module that keeps `fetch` in a variable must get the one that caches.
      components.ComponentMod.patchFetch()
      return Promise.all(loadersIn(routeModule.userland.loaderTree).map(([load]) => load()))
    },
    filesOf: (other) => server.appPathRoutes?.[other] ?? [],
    application() {
      if (process.env.NODE_ENV !== 'development') return server.getRequestHandler()
      // Under `next dev`, only the router in front of this server finds and compiles a route.
      const { basePath, trailingSlash } = server.nextConfig
      const front = Reflect.get(req.originalRequest.socket, 'server') as Server
      return (request, response) => {
        request.url = basePath + request.url + (trailingSlash ? '/' : '')
        front.emit('request', request, response)
      }
    },
    treatAsGet() {
      req.method = 'GET'
      req.originalRequest.method = 'GET'
    },
    renderAfresh: (options) => renderAfresh(routeModule, res.originalResponse, options),
  }
}

/**
 * Calls `intercept` for each request of a page, before Next looks in its cache. Next then goes on, unless the result is
 * `answered`. If `intercept` returns no promise, Next goes on synchronously.
 */
export function interceptPages(intercept: (page: RoutedPage) => Promise<'answered' | undefined> | undefined): void {
  const { prototype } = requireNext<{ default: { prototype: NextServer } }>('base-server.js').default
  const render = prototype.renderToResponseWithComponents
  prototype.renderToResponseWithComponents = function (context, found) {
    const isPage = found.components.routeModule?.definition.kind === 'APP_PAGE'
    const intercepted = isPage ? intercept(describe(this, context, found)) : undefined
    if (!intercepted) return render.call(this, context, found)
    return intercepted.then((result) => (result === 'answered' ? null : render.call(this, context, found)))
  }
}
