/** Changes tenants from a process in which no server runs, such as a script. Servers hear of it through the store. */
import { existsSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { findConfigFile } from '../app-routes/project.js'
import { StandinError } from '../common/errors.js'
import { normalizeHostname } from '../common/hostname.js'
import type { Logger } from '../common/logger.js'
import { readEnv } from '../server/env-files.js'
import { openServerStore } from '../server/open-store.js'
import { readSettings, type Settings } from '../server/settings.js'
import { storeLocation } from '../store/open.js'
import { createHostTenants } from '../tenants/host/host-tenants.js'
import type { HostTenants } from '../tenants/host/types.js'

/** Long enough for the next call of a loop to find the store open, and too short to hold up the end of a script. */
const LINGER_MS = 100

const print = (_fields: object, message: string): void => console.warn(message)

/** A script may be the first to open a store, so it makes a server's checks, and says what they find. */
const LOG: Logger = { info() {}, warn: print, error: print }

interface Connection {
  tenants: HostTenants
  close(): Promise<void>
}

/** Refuses to guess, because a script that fills the wrong store would report success. */
function scriptSettings(): Settings {
  const mode = process.env.NODE_ENV
  const settings = readSettings(readEnv(mode || 'production'))
  const location = storeLocation(settings)
  if (!mode && !isDeepStrictEqual(location, storeLocation(readSettings(readEnv('development'))))) {
    throw new StandinError(
      'config-invalid',
      'The .env files name one store for development and another for production. Set NODE_ENV to the one you mean.',
    )
  }
  if ('file' in location && !existsSync(location.file) && !findConfigFile(process.cwd())) {
    throw new StandinError(
      'config-invalid',
      `There is no ${location.file}. Run this in the folder of standin.config, or with the settings of the server.`,
    )
  }
  return settings
}

async function connect(): Promise<Connection> {
  const settings = scriptSettings()
  const { consoleUrl, tenantDomain } = settings
  const store = await openServerStore(settings, LOG)
  const consoleHostname = normalizeHostname(consoleUrl.hostname)
  return { tenants: createHostTenants({ store, consoleHostname, tenantDomain, now: Date.now }), close: store.close }
}

let connection: Promise<Connection> | undefined
let calls = 0
let closing: NodeJS.Timeout | undefined

function disconnect(): void {
  // A failure to connect has reached its callers already, and after a failure to close nothing is left to do.
  connection?.then(({ close }) => close()).catch(() => {})
  connection = undefined
}

/** Calls share one connection, which closes by itself so that the process can end. */
export async function withOwnStore<Result>(work: (tenants: HostTenants) => Promise<Result>): Promise<Result> {
  clearTimeout(closing)
  calls++
  connection ??= connect().catch((error) => {
    connection = undefined
    throw error
  })
  try {
    return await work((await connection).tenants)
  } finally {
    if (--calls === 0) closing = setTimeout(disconnect, LINGER_MS)
  }
}
