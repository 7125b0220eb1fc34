import type { Auth } from '../auth/types.js'
import { seedUsers, sweepExpired } from '../auth/upkeep.js'
import { normalizeHostname } from '../common/hostname.js'
import type { Logger } from '../common/logger.js'
import { startRoutine } from '../common/routine.js'
import { createInspector } from '../inspect/inspector.js'
import type { Config } from '../points/config.js'
import { HOUR } from '../records/time.js'
import type { Records } from '../records/types.js'
import { createRuntime } from '../runtime/runtime.js'
import type { Runtime } from '../runtime/types.js'
import { createSandbox } from '../sandbox/sandbox.js'
import type { Sandbox } from '../sandbox/types.js'
import { openStore, storeLocation } from '../store/open.js'
import type { Store } from '../store/types.js'
import { openRecords } from './open-records.js'
import { warnOfOtherSecret, warnOfShortSecrets } from './secret-checks.js'
import { loadSecrets } from './secrets.js'
import { seedAndWatch } from './seed.js'
import type { Settings } from './settings.js'

interface Closable {
  close(): Promise<void>
}

interface Parts {
  store: Store
  sandbox: Sandbox
  records: Records
  runtime: Runtime
  auth: Auth
}

type Keep = <Part extends Closable>(part: Part) => Part

async function assemble(settings: Settings, config: () => Config, log: Logger, keep: Keep): Promise<Parts> {
  const { tenantDomain, basePath, workers } = settings
  const { secret, adminToken } = loadSecrets(settings)
  const { seed } = config()
  warnOfShortSecrets(settings, log)

  const store = keep(await openStore(storeLocation(settings), log))
  await warnOfOtherSecret(store, secret, log)
  const sandbox = keep(createSandbox({ workers }))
  const inspector = keep(createInspector(sandbox))
  const hosts = { consoleHostname: normalizeHostname(settings.consoleUrl.hostname), tenantDomain, basePath }
  const records = keep(await openRecords({ store, inspector, log, config: config(), secret, ...hosts }))
  const runtime = keep(await createRuntime({ config, store, sandbox, records, log }))
  keep(await seedAndWatch(records, { seed, folder: settings.pluginDir }))

  const auth: Auth = { store, secret, adminToken, consoleUser: (request) => config().consoleUser?.(request) ?? null }
  await seedUsers(auth, seed?.users)
  keep({ close: startRoutine('credentials', HOUR, log, () => sweepExpired(auth)).stop })
  return { store, sandbox, records, runtime, auth }
}

/** Parts close in the reverse of the order in which they opened, also when a later one fails to open. */
export async function openParts(settings: Settings, config: () => Config, log: Logger): Promise<Parts & Closable> {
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
    return { ...(await assemble(settings, config, log, keep)), close: () => (closed ??= closeAll()) }
  } catch (error) {
    await closeAll()
    throw error
  }
}
