import { AsyncLocalStorage } from 'node:async_hooks'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { watchRequests } from '../server/watch-requests.js'
import { readBuild } from './build.js'
import { exitForMistake } from './exit-for-mistake.js'
import { withRequestVisible } from './internals/fresh-render.js'
import { afterNextCloses } from './internals/next-server.js'
import { isBeingCached } from './internals/page-cache.js'
import { interceptPages } from './internals/routed-page.js'
import { routePage } from './routing/route-page.js'
import { isStarted, setStandin } from './standin.js'
import { refusePlatform } from './support/platform.js'

/** Node loads these itself. In a bundle they would lose their workers, WebAssembly and native addons. */
function load<Module>(dist: string, file: string): Promise<Module> {
  const url = pathToFileURL(join(/* turbopackIgnore: true */ process.cwd(), dist, file)).href
  return import(/* turbopackIgnore: true */ /* webpackIgnore: true */ url)
}

async function startInNext(): Promise<void> {
  const { dist, basePath, cutAtBytes } = readBuild()
  // Standalone output does not run `withStandin` again, and may have been built elsewhere.
  refusePlatform(process.env)
  // This must come before anything is awaited, because Next is already accepting requests.
  watchRequests()
  const { default: config } = await import('standin-host-config')
  const { startServer } = await load<typeof import('../server/start.js')>(dist, 'server/start.js')
  const server = await startServer(config, { ...process.env, STANDIN_BASE_PATH: basePath })
  server.joined.catch(exitForMistake)
  const { drainOnSignals } = await load<typeof import('../server/shutdown.js')>(dist, 'server/shutdown.js')
  afterNextCloses(drainOnSignals(server))
  setStandin({
    server,
    basePath,
    cutAtBytes,
    outsideRequests: AsyncLocalStorage.snapshot(),
    withRequestVisible,
    isBeingCached,
  })
  interceptPages(routePage)
}

/** Resolves even if the store is down; the server joins it later. A mistake in the set-up ends the process. */
export async function start(): Promise<void> {
  if (!isStarted()) await startInNext().catch(exitForMistake)
}
