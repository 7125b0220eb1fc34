/**
 * Every private name of Next that Standin depends on. The host suite runs them against each supported version.
 *
 * Next has no public way to render a prerendered page afresh for one request, and a second route cannot stand in for
 * it: its extra segment shows in layouts, metadata files, intercepting routes and revalidation. So Standin wraps the
 * method in which Next's server, having chosen a route, starts to render it. If a wrapper is not called, a visitor gets
 * the original page, under its access rule.
 */
import { AsyncLocalStorage } from 'node:async_hooks'
import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http'
import type { RouteParams } from '../points/types.js'

/** The headers in which `NextResponse.next()` and `NextResponse.rewrite()` tell Next what a proxy has decided. */
export const PROXY_HEADERS = {
  proceed: 'x-middleware-next',
  rewrite: 'x-middleware-rewrite',
  requestNames: 'x-middleware-override-headers',
  requestPrefix: 'x-middleware-request-',
}

/** The URL against which Next judges whether a rewrite stays on this server. */
export function ownUrlOf(request: IncomingMessage): string | undefined {
  return Reflect.get(request, Symbol.for('NextInternalRequestMeta'))?.initURL
}

/** The exports of a `page` or `layout` file. */
export type SegmentModule = Record<string, unknown>

/** A request that Next has routed to a page of the App Router. */
export interface RoutedPage {
  incoming: IncomingMessage
  response: ServerResponse
  /** As the folders of `app` spell it, without groups. */
  route: string
  /** Decoded. */
  params: RouteParams
  /** Whether Next refuses these params with a 404, as it does under `dynamicParams = false`. */
  isRefused(): boolean
  /** Whether Next has the page whole before it answers, and so does not stream it. */
  isPrerendered(): boolean
  /** The page, its layouts, and the pages of parallel routes beside it. */
  loadModules(): Promise<SegmentModule[]>
  /** Serves a request for a path without a query or base path. In production it does not pass the proxy. */
  application(): RequestListener
  /** Makes Next go on as if the method were GET. */
  treatAsGet(): void
  /** Makes Next render the route for this request alone, and keep the result in no cache. */
  renderAfresh(options: FreshRender): void
}

export interface FreshRender {
  /** Gives the module to use in place of a page's. */
  replacePage(page: SegmentModule): SegmentModule
  /** What must be ready before the first byte of HTML is sent. */
  waitFor: 'everything' | 'metadata' | 'shell'
}

type ModuleLoader = [load: () => SegmentModule | Promise<SegmentModule>, ...rest: unknown[]]
type LoaderTree = [string, Record<string, LoaderTree>, { layout?: ModuleLoader; page?: ModuleLoader }, ...unknown[]]

interface Prerendered {
  fallback?: unknown
  renderingMode?: string
  response?: string
  dataRoute?: string
}

interface PrerenderManifest {
  routes: Record<string, Prerendered>
  dynamicRoutes: Record<string, Prerendered>
}

interface RouteModule {
  definition: { kind: string }
  userland: { loaderTree: LoaderTree }
  /** Later versions wrap the entry in `route`. */
  match(path: string, manifest: PrerenderManifest): (Prerendered & { route?: Prerendered }) | null
  prepare(request: unknown, response: ServerResponse, options: unknown): Promise<object | undefined>
  render(request: unknown, response: RenderContext['res'], context: { renderOpts: Record<string, unknown> }): unknown
}

interface RenderContext {
  req: { method: string; originalRequest: IncomingMessage }
  res: { originalResponse: ServerResponse }
  pathname: string
  renderOpts: { params?: Record<string, string | string[] | undefined> }
}

interface Found {
  components: { routeModule?: RouteModule; ComponentMod: { patchFetch(): void } }
}

interface NextServer {
  distDir: string
  nextConfig: { basePath: string; trailingSlash: boolean }
  renderToResponseWithComponents(context: RenderContext, found: Found): Promise<unknown>
  getPrerenderManifest(): PrerenderManifest
  getRequestHandler(): RequestListener
}

/** The host's own copy of Next, as its server has loaded it, and not one that a bundler would make. */
function requireNext<Module>(file: string): Module {
  return process.getBuiltinModule('node:module').createRequire(`${process.cwd()}/`)(`next/dist/server/${file}`)
}

const insideFreshRender = new AsyncLocalStorage<true>()
const freshRenders = new WeakMap<ServerResponse, FreshRender>()
const wrapped = new WeakSet<RouteModule>()
const completeOnDisk = new WeakMap<Prerendered, boolean>()
const emptied = new WeakMap<PrerenderManifest, PrerenderManifest>()

function loadersIn([, children, { layout, page }]: LoaderTree): ModuleLoader[] {
  const own = layout ?? page
  return [...(own ? [own] : []), ...Object.values(children).flatMap(loadersIn)]
}

function withPagesReplaced(tree: LoaderTree, replace: FreshRender['replacePage']): LoaderTree {
  const [segment, children, modules, ...rest] = tree
  const { page } = modules
  const branches = Object.entries(children).map(([name, child]) => [name, withPagesReplaced(child, replace)])
  const replaced = page && { ...modules, page: page.with(0, async () => replace(await page[0]())) as ModuleLoader }
  return [segment, Object.fromEntries(branches), replaced ?? modules, ...rest]
}

/** Next caches a matcher for each manifest, so there is one such copy. */
function withoutPages(manifest: PrerenderManifest): PrerenderManifest {
  if (!emptied.has(manifest)) emptied.set(manifest, { ...manifest, routes: {}, dynamicRoutes: {} })
  return emptied.get(manifest) as PrerenderManifest
}

/** Changes nothing for a response that is not in `freshRenders`. */
function wrapRoute(routeModule: RouteModule): void {
  if (wrapped.has(routeModule)) return
  wrapped.add(routeModule)
  const { prepare, render } = routeModule

  routeModule.prepare = function (request, response, options) {
    const preparing = prepare.call(this, request, response, options)
    if (!freshRenders.has(response)) return preparing
    return preparing.then((prepared) => {
      const { prerenderManifest } = (prepared ?? {}) as { prerenderManifest?: PrerenderManifest }
      return prerenderManifest ? { ...prepared, prerenderManifest: withoutPages(prerenderManifest) } : prepared
    })
  }

  routeModule.render = function (request, response, context) {
    const fresh = freshRenders.get(response.originalResponse)
    // Without `supportsDynamicResponse`, the result is meant for Next's page cache, which all tenants share.
    if (!fresh || !context.renderOpts.supportsDynamicResponse) return render.call(this, request, response, context)
    // `next dev` reports a page that waits for the request without a shell around it. An override does so by design.
    const mayBlock = process.env.NODE_ENV === 'development'
    const replace: FreshRender['replacePage'] = (page) =>
      mayBlock ? { ...fresh.replacePage(page), instant: false } : fresh.replacePage(page)
    const tree = withPagesReplaced(this.userland.loaderTree, replace)
    const route = Object.create(this, { userland: { value: { ...this.userland, loaderTree: tree } } })
    const renderOpts = {
      ...context.renderOpts,
      ComponentMod: { ...(context.renderOpts.ComponentMod as object), tree, routeModule: route },
      // The original's prerendered shell cannot be resumed with another page in it.
      postponed: undefined,
      ...(mayBlock && { allowEmptyStaticShell: true }),
      ...(fresh.waitFor === 'metadata' && { serveStreamingMetadata: false }),
      // Next renders dynamically if this is truthy, but streams only if it is exactly `true`.
      ...(fresh.waitFor === 'everything' && { supportsDynamicResponse: 1 }),
    }
    return insideFreshRender.run(true, () => render.call(this, request, response, { ...context, renderOpts }))
  }
}

/** The path of a route with these params, each written by `write`. */
function pathOf(route: string, params: RouteParams, write: (value: string) => string): string {
  const segments = route.split('/').flatMap((segment) => {
    const name = /^\[+(?:\.{3})?(.*?)\]+$/.exec(segment)?.[1]
    return name === undefined ? segment : [params[name] ?? []].flat().map(write)
  })
  return segments.join('/') || '/'
}

/** Early versions of Next 16 note only beside the page itself that a part of it was left for each request. */
function isCompleteOnDisk({ distDir }: NextServer, entry: Prerendered): boolean {
  if (!completeOnDisk.has(entry)) {
    // Next's tracing would take an imported `readFileSync` to mean that any file of the project may be needed.
    const { existsSync, readFileSync } = process.getBuiltinModule('node:fs')
    const file = `${distDir}/server/app${entry.dataRoute?.replace(/\.rsc$/, '.meta')}`
    const isComplete = existsSync(file) && !JSON.parse(readFileSync(file, 'utf8')).postponed
    completeOnDisk.set(entry, isComplete)
  }
  return completeOnDisk.get(entry) as boolean
}

function describe(server: NextServer, context: RenderContext, { components }: Found): RoutedPage {
  const { req, res, pathname: route } = context
  const routeModule = components.routeModule as RouteModule
  const given = Object.entries(context.renderOpts.params ?? {})
  const params = Object.fromEntries(given.filter(([, value]) => value?.length)) as RouteParams

  /** The entry for this very path, and the one for paths like it. The manifest's keys escape only delimiters. */
  function entries(): { listed?: Prerendered; pattern?: Prerendered } {
    const manifest = server.getPrerenderManifest()
    const key = pathOf(route, params, (value) => value.replace(/[/#?]|%(2f|23|3f|5c)/gi, encodeURIComponent))
    const match = routeModule.match(pathOf(route, params, encodeURIComponent), manifest)
    return { listed: manifest.routes[key], pattern: match?.route ?? match ?? undefined }
  }

  return {
    incoming: req.originalRequest,
    response: res.originalResponse,
    route,
    params,
    isRefused() {
      const { listed, pattern } = entries()
      return !listed && pattern?.fallback === false
    },
    isPrerendered() {
      const { listed, pattern } = entries()
      const entry = listed ?? pattern
      if (entry?.renderingMode !== 'PARTIALLY_STATIC') return entry !== undefined
      return entry.response ? entry.response === 'complete' : isCompleteOnDisk(server, entry)
    },
    async loadModules() {
      // As in Next's own preloading: a module that keeps `fetch` in a variable must get the one that caches.
      components.ComponentMod.patchFetch()
      return Promise.all(loadersIn(routeModule.userland.loaderTree).map(([load]) => load()))
    },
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
    renderAfresh(options) {
      wrapRoute(routeModule)
      freshRenders.set(res.originalResponse, options)
    },
  }
}

/**
 * Calls `intercept` for each request of a page, before Next looks in its cache. Next then goes on, unless the result is
 * `answered`. Without a promise, Next is not held up at all.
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

const HIDES_REQUEST = new Set<unknown>(['forceStatic', 'dynamicShouldError'])
let workStorage: AsyncLocalStorage<Record<string, unknown>> | undefined

/**
 * Under `dynamic = 'force-static'` or `'error'`, Next keeps the request from `headers()` and `cookies()`, also in a fresh
 * render. The original must go on seeing it that way. Inside `run` alone, they work.
 */
export function withRequestVisible<Result>(run: () => Result): Result {
  if (!insideFreshRender.getStore()) return run()
  workStorage ??= requireNext<{ workAsyncStorage: NonNullable<typeof workStorage> }>(
    'app-render/work-async-storage.external.js',
  ).workAsyncStorage
  const work = workStorage.getStore()
  if (!work?.forceStatic && !work?.dynamicShouldError) return run()
  return workStorage.run(new Proxy(work, { get: (_, key) => !HIDES_REQUEST.has(key) && Reflect.get(work, key) }), run)
}

/** Whether Next will keep what is being computed: a prerendered page, or a cached function's result. */
export function isBeingCached(): boolean {
  const { workUnitAsyncStorage } = requireNext<{ workUnitAsyncStorage: AsyncLocalStorage<{ type: string }> }>(
    'app-render/work-unit-async-storage.external.js',
  )
  return (workUnitAsyncStorage.getStore()?.type ?? 'request') !== 'request'
}

/**
 * On SIGTERM and SIGINT, Next finishes its requests, awaits its server's `close`, which waits for the work of `after()`,
 * and exits. A custom server's `app.close()` ends in the same method. `finish` is awaited last.
 */
export function afterNextCloses(finish: () => Promise<void>): void {
  const { prototype } = requireNext<{ default: { prototype: { close(): Promise<void> } } }>('next-server.js').default
  const { close } = prototype
  prototype.close = function () {
    return close.call(this).finally(finish)
  }
}
