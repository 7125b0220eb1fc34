import type { AsyncLocalStorage } from 'node:async_hooks'
import type { IncomingMessage } from 'node:http'
import type { RouteParams } from '../../points/types.js'
import { readBuild } from '../build.js'
import {
  type IncrementalCache,
  type NextServer,
  type Prerendered,
  type RouteModule,
  requestMeta,
  requireNext,
} from './next-server.js'

/** What Next's page cache holds for one path, or will hold. */
export interface PageCache {
  /** Whether Next refuses these params with a 404, as it does under `dynamicParams = false`. */
  isRefused(): boolean
  /** Whether Next has the page whole before it answers, and so does not stream it. */
  isPrerendered(): boolean
  /**
   * Whether Next renders for this request in any case: in development or draft mode, to revalidate, or with trace ids.
   */
  bypassesCache(): boolean
  /** The path that Next has routed, without the base path. */
  path(): string
  /** When the cached original was rendered, and when it will be stale. Undefined if it is stale, partial or missing. */
  cachedOriginal(): Promise<{ renderedAt: number; staleAt: number } | undefined>
}

const completeOnDisk = new WeakMap<Prerendered, boolean>()

/** The path of a route with these params, each written by `write`. */
function pathOf(route: string, params: RouteParams, write: (value: string) => string): string {
  const segments = route.split('/').flatMap((segment) => {
    const name = /^\[+(?:\.{3})?(.*?)\]+$/.exec(segment)?.[1]
    return name === undefined ? segment : [params[name] ?? []].flat().map(write)
  })
  return segments.join('/') || '/'
}

/** Reads the page's `.meta` file. Early versions of Next 16 note only there that a page is partly dynamic. */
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

export function pageCacheOf(
  server: NextServer,
  incoming: IncomingMessage,
  routeModule: RouteModule,
  route: string,
  params: RouteParams,
): PageCache {
  const path = (): string => pathOf(route, params, encodeURIComponent)
  /** The keys of the manifest and of the cache escape only delimiters. */
  const key = (): string =>
    pathOf(route, params, (value) => value.replace(/[/#?]|%(2f|23|3f|5c)/gi, encodeURIComponent))

  /** Finds the manifest's entry for exactly this path, and the entry for the dynamic route that matches it. */
  function entries(): { listed?: Prerendered; pattern?: Prerendered } {
    const manifest = server.getPrerenderManifest()
    const match = routeModule.match(path(), manifest)
    return { listed: manifest.routes[key()], pattern: match?.route ?? match ?? undefined }
  }

  return {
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
    bypassesCache: () =>
      process.env.NODE_ENV === 'development' ||
      Boolean(
        incoming.headers.cookie?.includes('__prerender_bypass=') ||
          requestMeta(incoming)?.incrementalCache?.isOnDemandRevalidate ||
          server.nextConfig.experimental.clientTraceMetadata?.length,
      ),
    path,
    async cachedOriginal() {
      const cache = requestMeta(incoming)?.incrementalCache
      if (!cache) return undefined
      const isRoutePPREnabled = readBuild().hasShells
      const context = { kind: 'APP_PAGE', route: routeModule.cacheOwner, isRoutePPREnabled, isFallback: false }
      // The cache says whether an entry is stale, and only its handler says when it was made.
      let renderedAt: number | undefined
      const cacheHandler: IncrementalCache['cacheHandler'] = {
        async get(...given) {
          const stored = await cache.cacheHandler.get(...given)
          renderedAt = stored?.lastModified
          return stored
        },
      }
      const watched: IncrementalCache = Object.create(cache, { cacheHandler: { value: cacheHandler } })
      const entry = await watched.get(key(), context)
      if (!renderedAt || !entry?.value || entry.isStale || entry.value.postponed) return undefined
      return { renderedAt, staleAt: entry.revalidateAfter || Infinity }
    },
  }
}

/** Whether Next will keep what is being computed: a prerendered page, or a cached function's result. */
export function isBeingCached(): boolean {
  const { workUnitAsyncStorage } = requireNext<{ workUnitAsyncStorage: AsyncLocalStorage<{ type: string }> }>(
    'app-render/work-unit-async-storage.external.js',
  )
  return (workUnitAsyncStorage.getStore()?.type ?? 'request') !== 'request'
}
