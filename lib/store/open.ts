import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { isStandinError, StandinError } from '../common/errors.js'
import type { Logger } from '../common/logger.js'
import { createDb } from './db.js'
import { reasonOf } from './errors.js'
import { type Change, openFeed, recordChanges } from './feed.js'
import { migrate, requireMigrated } from './migrate.js'
import { SQLITE_FILE } from './sqlite/file.js'
import type { Connection, Db, Driver, MigrationOptions, PostgresLocation, Store, Transaction } from './types.js'

const SILENT: Logger = { info() {}, warn() {}, error() {} }

const URL_SETTING = 'STANDIN_DATABASE_URL (or DATABASE_URL, where that is unset)'

/** A PostgreSQL database or a SQLite file. */
export type StoreLocation = PostgresLocation | { file: string }

/** Where the settings put the store. */
export function storeLocation(settings: { databaseUrl?: string; poolSize?: number; dataDir: string }): StoreLocation {
  const { databaseUrl: url, poolSize, dataDir } = settings
  return url ? { url, poolSize } : { file: join(dataDir, SQLITE_FILE) }
}

/** Loads the store's driver without opening anything, and names it. Rejects with `config-invalid` and what to run. */
export async function loadDriver(location: StoreLocation): Promise<'pg' | 'sqlite3' | 'node:sqlite'> {
  if ('url' in location) return import('pg').then(() => 'pg')
  return (await (await import('./sqlite/load.js')).loadEngine()).name
}

/** Loads only the package that is needed: a host on PostgreSQL can do without the native `sqlite3`. */
async function openDriver(location: StoreLocation): Promise<Driver> {
  return 'url' in location
    ? (await import('./postgres/driver.js')).openPostgres(location)
    : (await import('./sqlite/driver.js')).openSqlite(location.file)
}

async function createStore(driver: Driver, log: Logger): Promise<Store> {
  const { kind, dialect } = driver
  const db = createDb(dialect, driver.execute)
  const feed = await openFeed(db, log)
  let closed: Promise<void> | undefined
  driver.listen?.(feed.catchUp)

  async function transaction<Result>(
    lock: string,
    work: (tx: Transaction) => Promise<Result>,
    tenantId?: string,
  ): Promise<Result> {
    const announced = new Map<string, Change>()
    const announce = (topic: string, key: string): void => void announced.set(`${topic} ${key}`, { topic, key })
    const run = async ({ execute, notify }: Connection): Promise<Result> => {
      const tx = Object.assign(createDb(dialect, execute), { announce })
      const result = await work(tx)
      if (announced.size) {
        await notify?.()
        await recordChanges(tx, [...announced.values()])
      }
      return result
    }
    const result = await driver.transaction(lock, run, tenantId)
    if (announced.size) await feed.catchUp()
    return result
  }

  const store: Store = {
    kind,
    db,
    transaction,
    of: (tenantId) => ({
      db: createDb(dialect, (sql, params) => driver.execute(sql, params, tenantId)),
      transaction: (lock, work) => store.transaction(lock, work, tenantId),
    }),
    snapshot: (work) => driver.snapshot((execute) => work(createDb(dialect, execute))),
    subscribe: feed.subscribe,
    catchUp: feed.catchUp,
    ping: driver.ping,
    close: () => (closed ??= feed.close().then(driver.close)),
  }
  return store
}

/** A file that is no database, or that this user may not create or write. */
const UNUSABLE_FILE = /^(SQLITE_(NOTADB|CORRUPT|CANTOPEN|READONLY)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST|EISDIR|ENOENT)/

/**
 * Classifies a failure to open the store: `store-unavailable` if the database may answer later, and `config-invalid`
 * for a mistake in the settings.
 */
function explain(error: unknown, location: StoreLocation, driver: Driver | undefined): unknown {
  if (isStandinError(error) && error.code !== 'store-unavailable') return error
  const reason = reasonOf(error)
  const isMistake =
    'url' in location ? driver?.isMistake?.((error as Error).cause ?? error) : UNUSABLE_FILE.test(reason)
  const url = isMistake ? URL_SETTING : `${URL_SETTING}, and that PostgreSQL is running`
  const message = `The database cannot be opened (${reason}). Check ${'url' in location ? url : location.file}.`
  return new StandinError(isMistake ? 'config-invalid' : 'store-unavailable', message, { cause: error })
}

/** Opens the driver and runs `prepare` on it. If that fails, the driver is closed again. */
async function connect<Result>(
  location: StoreLocation,
  prepare: (driver: Driver) => Promise<Result>,
): Promise<[Driver, Result]> {
  let driver: Driver | undefined
  try {
    driver = await openDriver(location)
    return [driver, await prepare(driver)]
  } catch (error) {
    await driver?.close()
    throw explain(error, location, driver)
  }
}

/**
 * Opens the store, and creates or migrates its tables. After `store-unavailable`, `store-full` or `overloaded` a later
 * try may succeed. Any other error, such as `config-invalid`, needs an operator.
 */
export async function openStore(location: StoreLocation, log = SILENT): Promise<Store> {
  const [, store] = await connect(location, (driver) => migrate(driver, { log }).then(() => createStore(driver, log)))
  return store
}

/** Creates or migrates the tables without opening the store, and gives the number of migrations that it applied. */
export async function migrateStore(location: StoreLocation, options: MigrationOptions): Promise<number> {
  const [driver, applied] = await connect(location, (driver) => migrate(driver, options))
  await driver.close()
  return applied
}

/** Reads a snapshot of a store without creating, migrating or changing it. Rejects with `not-found` if there is none. */
export async function readStore<Result>(location: StoreLocation, work: (db: Db) => Promise<Result>): Promise<Result> {
  if ('file' in location && !existsSync(location.file)) {
    throw new StandinError('not-found', `There is no database at ${location.file} yet.`)
  }
  const [driver] = await connect(location, requireMigrated)
  return driver.snapshot((execute) => work(createDb(driver.dialect, execute))).finally(driver.close)
}

/** Whether a store of any release is there and has tenants or users. It creates and changes nothing. */
export async function hasData(location: StoreLocation): Promise<boolean> {
  if ('file' in location && !existsSync(location.file)) return false
  const anyRow = 'select 1 from "standin_tenants" union all select 1 from "standin_users" limit 1'
  const [driver, found] = await connect(
    location,
    async (driver) => (await driver.findTables()) && (await driver.execute(anyRow)).length > 0,
  )
  await driver.close()
  return found
}
