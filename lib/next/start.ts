import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import config from 'standin-host-config'
import { readBuild } from './build.js'
import { createPasses } from './pass.js'
import { createPointFinder } from './point-finder.js'
import { isStarted, setStandin } from './standin.js'

/** Node loads these itself. In a bundle they would lose their workers, WebAssembly and native addons. */
function load<Module>(dist: string, file: string): Promise<Module> {
  const url = pathToFileURL(join(/* turbopackIgnore: true */ process.cwd(), dist, file)).href
  return import(/* turbopackIgnore: true */ /* webpackIgnore: true */ url)
}

export async function start(): Promise<void> {
  if (isStarted()) return
  const { dist, basePath, cutAtBytes, routes } = readBuild()
  const passes = createPasses()
  const { startServer } = await load<typeof import('../server/start.js')>(dist, 'server/start.js')
  const server = await startServer(config, { ...process.env, STANDIN_BASE_PATH: basePath })
  const { closeOnSignals } = await load<typeof import('../server/shutdown.js')>(dist, 'server/shutdown.js')
  closeOnSignals(server)
  let findPoint = createPointFinder(config.points, routes)
  setStandin({
    server,
    basePath,
    cutAtBytes,
    passes,
    findPoint: (path) => findPoint(path),
    async reconfigure(changed) {
      const { readRouteTable } = await load<typeof import('../app-routes/table.js')>(dist, 'app-routes/table.js')
      server.reconfigure(changed)
      findPoint = createPointFinder(changed.points, readRouteTable(process.cwd()))
    },
  })
}
