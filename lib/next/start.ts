import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import config from 'standin-host-config'
import { watchRequests } from '../server/watch-requests.js'
import { readBuild } from './build.js'
import { interceptPages, withRequestVisible } from './internals.js'
import { routePage } from './routing/route-page.js'
import { isStarted, setStandin } from './standin.js'

/** Node loads these itself. In a bundle they would lose their workers, WebAssembly and native addons. */
function load<Module>(dist: string, file: string): Promise<Module> {
  const url = pathToFileURL(join(/* turbopackIgnore: true */ process.cwd(), dist, file)).href
  return import(/* turbopackIgnore: true */ /* webpackIgnore: true */ url)
}

export async function start(): Promise<void> {
  if (isStarted()) return
  const { dist, basePath, cutAtBytes } = readBuild()
  // Before anything is awaited: Next is already accepting requests.
  watchRequests()
  const { startServer } = await load<typeof import('../server/start.js')>(dist, 'server/start.js')
  const server = await startServer(config, { ...process.env, STANDIN_BASE_PATH: basePath })
  const { closeOnSignals } = await load<typeof import('../server/shutdown.js')>(dist, 'server/shutdown.js')
  closeOnSignals(server)
  setStandin({ server, basePath, cutAtBytes, withRequestVisible })
  interceptPages(routePage)
}
