import { pino } from 'pino'
import { createAddresses } from '../api/addresses.js'
import { CONSOLE_PATH } from '../api/paths.js'
import { createRouter } from '../api/router.js'
import { problemResponse, StandinError } from '../common/errors.js'
import { serveConsole } from '../console/serve.js'
import type { Config } from '../points/config.js'
import { openPreview } from '../previews/open.js'
import { watchClients } from './clients.js'
import { createMetrics } from './metrics.js'
import { openParts } from './parts.js'
import { type Env, readSettings } from './settings.js'
import type { Server } from './types.js'

/** Resolves when the store is migrated and seeded, and every tenant can be served. */
export async function startServer(initial: Config, env: Env = process.env): Promise<Server> {
  const settings = readSettings(env)
  const log = pino({ name: 'standin', level: settings.logLevel }, process.stdout)
  let current = initial
  let draining = false
  const config = (): Config => current

  // Before anything is awaited: Next is already accepting requests.
  const clients = watchClients(settings.trustedProxies)
  const { store, sandbox, records, runtime, auth, close } = await openParts(settings, config, log).catch((error) => {
    clients.close()
    throw error
  })

  const addresses = createAddresses(settings, config)
  const client: Server['client'] = (headers) => {
    const from = clients.client(headers)
    // A proxy that does not pass on the scheme must not cost the console's cookies their `Secure`.
    return settings.consoleUrl.protocol === 'https:' && from.hostname === records.consoleHostname
      ? { ...from, secure: true }
      : from
  }
  const serveApi = createRouter({
    auth,
    records,
    runtime,
    addresses,
    log,
    config,
    client,
    isDraining: () => draining,
    metrics: createMetrics(store, sandbox, runtime),
    metricsToken: settings.metricsToken,
  })

  return {
    get config() {
      return current
    },
    lookup: records.lookup,
    runtime,
    log,
    client,
    isConsole: addresses.isConsole,
    openPreview: (tenantId, token) => openPreview(records, tenantId, token),
    assetUrl: (tenantId, name) => addresses.assetBase(tenantId) + name,
    reconfigure(next) {
      void records.reconfigure(next)
      current = next
    },
    async handle(request) {
      if (!`${new URL(request.url).pathname}/`.startsWith(`${CONSOLE_PATH}/`)) return serveApi(request)
      if (addresses.isConsole(client(request.headers).hostname)) return serveConsole(request)
      return problemResponse(new StandinError('not-found', 'There is nothing at this path.'))
    },
    drain() {
      draining = true
    },
    close() {
      draining = true
      return close().finally(clients.close)
    },
  }
}
