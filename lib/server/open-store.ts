import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf, StandinError } from '../common/errors.js'
import type { Logger } from '../common/logger.js'
import { hasData, openStore, storeLocation } from '../store/open.js'
import { marks, tenants } from '../store/schema.js'
import type { Store } from '../store/types.js'
import { dataFolderWarning } from './data-folder.js'
import type { Settings } from './settings.js'

/** This file in the data folder says that a server has run on a store, and on which. */
const LAST_STORE_FILE = 'last-store'

/** Every server leaves a mark, so a store without one has never been served. */
async function isUnused({ db }: Store): Promise<boolean> {
  return (await db.$count(marks)) + (await db.$count(tenants)) === 0
}

/** The store's address without its credentials. */
function nameOf(settings: Settings): string {
  const location = storeLocation(settings)
  return 'file' in location ? location.file : location.url.replace(/\?.*/, '').replace(/\/\/.*@/, '//')
}

/** Describes a sign that this site has had a store before, if there is one. Call it before the store is opened. */
function evidenceOfStore({ dataDir, databaseUrl }: Settings): string | undefined {
  const [lastStore, secret] = [join(dataDir, LAST_STORE_FILE), join(dataDir, 'secret')]
  try {
    if (existsSync(lastStore))
      return `${lastStore} says that a server has run on ${readFileSync(lastStore, 'utf8').trim()}`
    // Release 0.1.0 wrote no such file, but it made its secret and its SQLite file at the same start.
    return !databaseUrl && statSync(secret).mtimeMs < performance.timeOrigin
      ? `${secret} is from an earlier start`
      : undefined
  } catch {
    return undefined
  }
}

function recordLastStore(settings: Settings): void {
  try {
    mkdirSync(settings.dataDir, { recursive: true, mode: 0o700 })
    writeFileSync(join(settings.dataDir, LAST_STORE_FILE), `${nameOf(settings)}\n`, { mode: 0o600 })
  } catch {
    // A server on PostgreSQL needs no folder that it can write.
  }
}

/** Refuses to start empty on `STANDIN_DATABASE_URL` while the site's data is in the host's `DATABASE_URL`. */
async function refuseToLeaveData(store: Store, url: string, log: Logger): Promise<void> {
  const isLeft = await hasData({ url }).catch((error) => {
    log.warn(
      { reason: messageOf(error) },
      "The store is empty, and DATABASE_URL could not be searched for Standin's data.",
    )
    return false
  })
  // Both URLs may lead to one store, which another server has filled in the meantime.
  if (!isLeft || !(await isUnused(store))) return
  throw new StandinError(
    'config-invalid',
    "The store in STANDIN_DATABASE_URL is empty, and Standin's data is still in DATABASE_URL. Stop the servers and copy it:\n" +
      '  STANDIN_DATABASE_URL= npx standin backup move.db && npx standin restore move.db\n' +
      'Or unset STANDIN_DATABASE_URL to stay where the data is. To start empty on purpose, drop the old tables first.',
  )
}

async function reportEmptyStore(settings: Settings, evidence: string | undefined, log: Logger): Promise<void> {
  const store = nameOf(settings)
  const sqlite = storeLocation({ dataDir: settings.dataDir })
  if (settings.databaseUrl && (await hasData(sqlite).catch(() => false))) {
    log.error(
      { store },
      `THE STORE IS EMPTY, but the SQLite store in ${settings.dataDir} has data. To go on with that data, stop the ` +
        'servers and run "npx standin move-to-postgres --replace".',
    )
  } else if (evidence) {
    log.error(
      { store },
      `THE STORE IS EMPTY, but this site had one: ${evidence}. Its tenants and plugins are missing. Check ` +
        'STANDIN_DATA_DIR and STANDIN_DATABASE_URL, or run "npx standin restore --replace <backup>".',
    )
  } else log.info({ store }, 'The store is new and empty.')
}

/**
 * Opens the store that the settings name, for a server, and does not let an empty one pass unnoticed where there was
 * data. It can be called again after a failure.
 */
export async function openServerStore(settings: Settings, log: Logger): Promise<Store> {
  const evidence = evidenceOfStore(settings)
  const store = await openStore(storeLocation(settings), log)
  try {
    if (await isUnused(store)) {
      if (settings.hostDatabaseUrl) await refuseToLeaveData(store, settings.hostDatabaseUrl, log)
      await reportEmptyStore(settings, evidence, log)
      await store.db
        .insert(marks)
        .values({ name: 'first-start', value: new Date().toISOString() })
        .onConflictDoNothing()
    }
  } catch (error) {
    await store.close()
    throw error
  }
  recordLastStore(settings)
  const warning = dataFolderWarning(settings.dataDir, process.cwd())
  if (warning) log.warn({ setting: 'STANDIN_DATA_DIR' }, warning)
  return store
}
