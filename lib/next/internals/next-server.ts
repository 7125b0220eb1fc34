/**
 * This folder has every private name of Next that Standin depends on, and this file has their shapes. The host suite runs
 * them against each supported version.
 */
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'

/** The exports of a `page` or `layout` file. */
export type SegmentModule = Record<string, unknown>

export type ModuleLoader = [load: () => SegmentModule | Promise<SegmentModule>, ...rest: unknown[]]
export type LoaderTree = [
  string,
  Record<string, LoaderTree>,
  Partial<Record<'layout' | 'template' | 'page' | 'defaultPage', ModuleLoader>> & { metadata?: unknown },
  ...unknown[],
]

export interface Prerendered {
  fallback?: unknown
  renderingMode?: string
  response?: string
  dataRoute?: string
}

export interface PrerenderManifest {
  routes: Record<string, Prerendered>
  dynamicRoutes: Record<string, Prerendered>
}

export interface RouteModule {
  definition: { kind: string }
  /** From Next 16.5, a part of each key in the page cache. */
  cacheOwner?: unknown
  userland: { loaderTree: LoaderTree }
  /** Later versions of Next wrap the entry in `route`. */
  match(path: string, manifest: PrerenderManifest): (Prerendered & { route?: Prerendered }) | null
  prepare(request: unknown, response: ServerResponse, options: unknown): Promise<object | undefined>
  render(request: unknown, response: RenderContext['res'], context: { renderOpts: Record<string, unknown> }): unknown
}

export interface RenderContext {
  req: { method: string; originalRequest: IncomingMessage }
  res: { originalResponse: ServerResponse }
  pathname: string
  query: Record<string, unknown>
  renderOpts: { params?: Record<string, string | string[] | undefined> }
}

export interface Found {
  components: { routeModule?: RouteModule; ComponentMod: { patchFetch(): void } }
}

export interface NextServer {
  distDir: string
  /** The pages of each route, as `app` spells them: `/(site)/login/page`. */
  appPathRoutes?: Record<string, string[]>
  nextConfig: { basePath: string; trailingSlash: boolean; experimental: { clientTraceMetadata?: string[] } }
  renderToResponseWithComponents(context: RenderContext, found: Found): Promise<unknown>
  getPrerenderManifest(): PrerenderManifest
  getRequestHandler(): RequestListener
}

/** Loads a file from the copy of Next that the host's server is running. An import would give a bundled copy. */
export function requireNext<Module>(file: string): Module {
  return process.getBuiltinModule('node:module').createRequire(`${process.cwd()}/`)(`next/dist/server/${file}`)
}

/** The page cache as one request sees it. `cacheHandler` is Next's own, or the one that the host configured. */
export interface IncrementalCache {
  isOnDemandRevalidate?: boolean
  cacheHandler: { get(...given: unknown[]): Promise<{ lastModified?: number } | null | undefined> }
  get(
    key: string,
    context: object,
  ): Promise<{ isStale?: boolean | -1; revalidateAfter: number | false; value?: { postponed?: string } } | null>
}

/** What Next has noted on a request. */
export function requestMeta(
  request: IncomingMessage,
): { initURL?: string; incrementalCache?: IncrementalCache } | undefined {
  return Reflect.get(request, Symbol.for('NextInternalRequestMeta'))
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
