import { CONSOLE_PATH } from '../api/paths.js'
import type { Auth } from '../auth/types.js'
import { seedUsers, sweepExpired } from '../auth/upkeep.js'
import { normalizeHostname } from '../common/hostname.js'
import type { Logger } from '../common/logger.js'
import { startRoutine } from '../common/routine.js'
import { createInspector } from '../inspect/inspector.js'
import { startSender } from '../notices/send.js'
import type { Config } from '../points/config.js'
import { HOUR } from '../records/time.js'
import type { Records } from '../records/types.js'
import type { LostEvents } from '../runtime/events/lost.js'
import { createRuntime } from '../runtime/runtime.js'
import type { Runtime } from '../runtime/types.js'
import { createSandbox } from '../sandbox/sandbox.js'
import type { Sandbox } from '../sandbox/types.js'
import type { Store } from '../store/types.js'
import { startPurging } from './cdn.js'
import { openRecords } from './open-records.js'
import { openServerStore } from './open-store.js'
import { rememberTenants } from './remembered-tenants.js'
import { warnOfOtherSecret } from './secret-checks.js'
import type { Secrets } from './secrets.js'
import { seedAndWatch } from './seed.js'
import type { Settings } from './settings.js'

interface Closable {
  close(): Promise<void>
}

export interface Parts {
  store: Store
  sandbox: Sandbox
  records: Records
  runtime: Runtime
  auth: Auth
}

type Keep = <Part extends Closable>(part: Part) => Part

export interface PartsOptions {
  settings: Settings
  secrets: Secrets
  config(): Config
  log: Logger
  lostEvents: LostEvents
  /** Called as soon as the store is open, when the slower work begins. */
  onStoreOpen(): void
}

async function assemble(options: PartsOptions, keep: Keep): Promise<Parts> {
  const { settings, secrets, config, log, lostEvents } = options
  const { tenantDomain, basePath, workers, webhook } = settings
  const { secret, adminToken } = secrets
  const { seed } = config()

  const store = keep(await openServerStore(settings, log))
  options.onStoreOpen()
  await warnOfOtherSecret(store, secret, log)
  const sandbox = keep(createSandbox({ workers }))
  const inspector = keep(createInspector(sandbox))
  const hosts = { consoleHostname: normalizeHostname(settings.consoleUrl.hostname), tenantDomain, basePath }
  const hasWebhook = webhook !== undefined
  const records = keep(await openRecords({ store, inspector, log, config: config(), secret, hasWebhook, ...hosts }))
  keep(startSender(records, { config, webhook, consoleUrl: settings.consoleUrl.origin + basePath + CONSOLE_PATH }))
  const runtime = keep(await createRuntime({ config, store, sandbox, records, log, lostEvents }))
  if (config().cdn) keep(startPurging(records.lookup, config, log))
  keep(await seedAndWatch(records, { seed, folder: settings.pluginDir }))
  if (settings.databaseUrl) keep(await rememberTenants(records, settings))

  const auth: Auth = { store, secret, adminToken, consoleUser: (request) => config().consoleUser?.(request) ?? null }
  await seedUsers(auth, seed?.users)
  keep({ close: startRoutine('credentials', HOUR, log, () => sweepExpired(auth)).stop })
  return { store, sandbox, records, runtime, auth }
}

/** Parts close in the reverse of the order in which they opened, also when a later one fails to open. */
export async function openParts(options: PartsOptions): Promise<Parts & Closable> {
  const { log } = options
  const opened: Closable[] = []
  let closed: Promise<void> | undefined

  const keep: Keep = (part) => {
    opened.unshift(part)
    return part
  }

  async function closeAll(): Promise<void> {
    for (const part of opened)
      await part.close().catch((err) => log.error({ err }, 'A part of the server did not close'))
  }

  try {
    return { ...(await assemble(options, keep)), close: () => (closed ??= closeAll()) }
  } catch (error) {
    await closeAll()
    throw error
  }
}
