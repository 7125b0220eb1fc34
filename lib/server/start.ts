import { pino } from 'pino'
import { createAddresses } from '../api/addresses.js'
import { createOutageRouter } from '../api/outage-router.js'
import { CONSOLE_PATH } from '../api/paths.js'
import { createRouter } from '../api/router.js'
import { problemResponse, StandinError } from '../common/errors.js'
import { normalizeHostname } from '../common/hostname.js'
import { notJoined } from '../common/outage.js'
import { serveConsole } from '../console/serve.js'
import type { Config } from '../points/config.js'
import { describeSite } from '../points/description.js'
import { openPreview } from '../previews/open.js'
import { LostEvents } from '../runtime/events/lost.js'
import { parseRange } from '../runtime/fetch/address.js'
import { createHostTenants } from '../tenants/host/host-tenants.js'
import { createLookupTable } from '../tenants/lookup/table.js'
import { watchClients } from './clients.js'
import { joinStore } from './join.js'
import { createMetrics } from './metrics.js'
import { createOutage, type Outage } from './outage.js'
import type { Parts } from './parts.js'
import { warnOfShortSecrets } from './secret-checks.js'
import { loadSecrets } from './secrets.js'
import { type Env, readSettings } from './settings.js'
import type { Server } from './types.js'

/** Throws now what would otherwise be found only when the store is joined, which may be hours later. */
function checkConfig(config: Config): void {
  describeSite(config)
  for (const range of config.allowedPrivateAddresses ?? []) parseRange(range)
}

/**
 * Resolves when the store is migrated and seeded, and every tenant can be served. If the store is down or slow it
 * resolves without it, and the server joins it later. Rejects at a mistake in the settings or the configuration.
 */
export async function startServer(initial: Config, env: Env = process.env): Promise<Server> {
  const settings = readSettings(env)
  checkConfig(initial)
  const secrets = loadSecrets(settings)
  const log = pino({ name: 'standin', level: settings.logLevel }, process.stdout)
  warnOfShortSecrets(settings, log)

  let current = initial
  let draining = false
  let parts: Parts | undefined
  const config = (): Config => current
  const lostEvents = new LostEvents()
  let outage: Outage | undefined = createOutage(settings, lostEvents)
  const noTenants = createLookupTable(settings.tenantDomain)

  function joinedParts(): Parts {
    if (!parts) throw notJoined()
    return parts
  }

  // This must come before anything is awaited, because Next is already accepting requests.
  const clientOf = watchClients(settings.trustedProxies)
  const addresses = createAddresses(settings, config, log)
  const consoleHostname = normalizeHostname(settings.consoleUrl.hostname)
  const client: Server['client'] = (headers) => {
    const from = clientOf(headers)
    // A proxy that does not pass on the scheme must not cost the console's cookies their `Secure`.
    return settings.consoleUrl.protocol === 'https:' && from.hostname === consoleHostname
      ? { ...from, secure: true }
      : from
  }
  const metrics = createMetrics(() => parts, lostEvents)
  const services = { addresses, log, client, metrics, metricsToken: settings.metricsToken }
  let serveApi = createOutageRouter({ ...services, adminToken: secrets.adminToken })

  const joining = joinStore({ settings, secrets, config, log, lostEvents }, (opened) => {
    const { auth, records, runtime } = opened
    if (current !== initial) void records.reconfigure(current)
    serveApi = createRouter({ ...services, auth, records, runtime, config, isDraining: () => draining })
    parts = opened
    outage = undefined
  })
  await joining.wait

  return {
    get config() {
      return current
    },
    get outage() {
      return outage
    },
    get lookup() {
      return parts?.records.lookup ?? noTenants
    },
    get runtime() {
      return joinedParts().runtime
    },
    get hostTenants() {
      return createHostTenants(joinedParts().records)
    },
    joined: joining.joined,
    log,
    client,
    isConsole: addresses.isConsole,
    openPreview: async (tenantId, token) => openPreview(joinedParts().records, tenantId, token),
    assetUrl: (tenantId, name) => addresses.assetBase(tenantId) + name,
    reconfigure(next) {
      void parts?.records.reconfigure(next)
      current = next
    },
    async handle(request) {
      if (!`${new URL(request.url).pathname}/`.startsWith(`${CONSOLE_PATH}/`)) return serveApi(request)
      if (addresses.isConsole(client(request.headers).hostname)) return serveConsole(request)
      return problemResponse(new StandinError('not-found', 'There is nothing at this path.'))
    },
    drain() {
      draining = true
      void parts?.runtime.flush()
    },
    close() {
      draining = true
      return joining.close()
    },
  }
}
