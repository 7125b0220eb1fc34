/**
 * Next has no public way to render a prerendered page afresh for one request, and a second route cannot stand in for
 * it: its extra segment shows in layouts, metadata files, intercepting routes and revalidation. So Standin wraps the
 * methods in which a route prepares and renders. If a wrapper is not called, a visitor gets the original page, under its
 * access rule.
 */
import { AsyncLocalStorage } from 'node:async_hooks'
import type { ServerResponse } from 'node:http'
import {
  type LoaderTree,
  type ModuleLoader,
  type PrerenderManifest,
  type RouteModule,
  requireNext,
  type SegmentModule,
} from './next-server.js'
import { type Concealment, withPublicLayouts } from './public-layouts.js'

export interface FreshRender {
  /** Gives the module to use in place of a page's. */
  replacePage(page: SegmentModule): SegmentModule
  /** Hides the guarded layouts. It is set for a preview on sample data, in which the access rule is not checked. */
  conceal?: Concealment
  /** What must be ready before the first byte of HTML is sent. */
  waitFor: 'everything' | 'metadata' | 'shell'
  /** Called when a component throws. Inside a boundary, or in a navigation, the status is still 200. */
  onError?(): void
}

const insideFreshRender = new AsyncLocalStorage<true>()
const freshRenders = new WeakMap<ServerResponse, FreshRender>()
const wrapped = new WeakSet<RouteModule>()
const emptied = new WeakMap<PrerenderManifest, PrerenderManifest>()

function withPagesReplaced(tree: LoaderTree, replace: FreshRender['replacePage']): LoaderTree {
  const [segment, children, modules, ...rest] = tree
  const { page } = modules
  const branches = Object.entries(children).map(([name, child]) => [name, withPagesReplaced(child, replace)])
  const replaced = page && { ...modules, page: page.with(0, async () => replace(await page[0]())) as ModuleLoader }
  return [segment, Object.fromEntries(branches), replaced ?? modules, ...rest]
}

/** Gives a manifest in which nothing is prerendered. The copy is reused, because Next caches a matcher for each. */
function withoutPages(manifest: PrerenderManifest): PrerenderManifest {
  if (!emptied.has(manifest)) emptied.set(manifest, { ...manifest, routes: {}, dynamicRoutes: {} })
  return emptied.get(manifest) as PrerenderManifest
}

/** Wraps the route's `prepare` and `render`, once. They behave as before for a response outside `freshRenders`. */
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
    const { loaderTree } = this.userland
    const tree = withPagesReplaced(fresh.conceal ? withPublicLayouts(loaderTree, fresh.conceal) : loaderTree, replace)
    const route = Object.create(this, { userland: { value: { ...this.userland, loaderTree: tree } } })
    const renderOpts = {
      ...context.renderOpts,
      ComponentMod: { ...(context.renderOpts.ComponentMod as object), tree, routeModule: route },
      // The original's prerendered shell cannot be resumed with another page in it.
      postponed: undefined,
      onInstrumentationRequestError(...given: unknown[]): unknown {
        fresh.onError?.()
        return (context.renderOpts.onInstrumentationRequestError as CallableFunction | undefined)?.(...given)
      },
      ...(mayBlock && { allowEmptyStaticShell: true }),
      ...(fresh.waitFor === 'metadata' && { serveStreamingMetadata: false }),
      // Next renders dynamically if this is truthy, but streams only if it is exactly `true`.
      ...(fresh.waitFor === 'everything' && { supportsDynamicResponse: 1 }),
    }
    return insideFreshRender.run(true, () => render.call(this, request, response, { ...context, renderOpts }))
  }
}

export function renderAfresh(routeModule: RouteModule, response: ServerResponse, options: FreshRender): void {
  wrapRoute(routeModule)
  freshRenders.set(response, options)
}

const HIDES_REQUEST = new Set<unknown>(['forceStatic', 'dynamicShouldError'])
let workStorage: AsyncLocalStorage<Record<string, unknown>> | undefined

/**
 * Lets `headers()` and `cookies()` work inside `run`. Under `dynamic = 'force-static'` or `'error'`, Next hides the
 * request from them, even in a fresh render. It stays hidden outside `run`, because the original must not see it.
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
