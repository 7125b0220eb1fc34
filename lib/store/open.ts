import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { sql } from 'drizzle-orm'
import { isStandinError, StandinError } from '../common/errors.js'
import type { Logger } from '../common/logger.js'
import { createDb } from './db.js'
import { reasonOf } from './errors.js'
import { type Change, openFeed, recordChanges } from './feed.js'
import { migrate, requireMigrated } from './migrate.js'
import type { Db, Driver, Store } from './types.js'

const SILENT: Logger = { info() {}, warn() {}, error() {} }

/** A PostgreSQL database or a SQLite file. */
export type StoreLocation = { url: string } | { file: string }

/** Where the settings `DATABASE_URL` and `STANDIN_DATA_DIR` put the store. */
export function storeLocation({ databaseUrl, dataDir }: { databaseUrl?: string; dataDir: string }): StoreLocation {
  return databaseUrl ? { url: databaseUrl } : { file: join(dataDir, 'standin.db') }
}

/** Loads the store's driver without opening anything, and names it. Rejects with `config-invalid` and what to run. */
export async function loadDriver(location: StoreLocation): Promise<'pg' | 'sqlite3' | 'node:sqlite'> {
  if ('url' in location) return import('pg').then(() => 'pg')
  return (await (await import('./sqlite/load.js')).loadEngine()).name
}

/** Loads only the package that is needed: a host on PostgreSQL can do without the native `sqlite3`. */
async function openDriver(location: StoreLocation): Promise<Driver> {
  return 'url' in location
    ? (await import('./postgres.js')).openPostgres(location.url)
    : (await import('./sqlite/driver.js')).openSqlite(location.file)
}

async function createStore(driver: Driver, log: Logger): Promise<Store> {
  const { kind, dialect } = driver
  const db = createDb(dialect, driver.execute)
  const feed = await openFeed(db, log)
  let closed: Promise<void> | undefined
  driver.listen?.(feed.catchUp)
  return {
    kind,
    db,
    async transaction(lock, work) {
      const announced = new Map<string, Change>()
      const announce = (topic: string, key: string): void => void announced.set(`${topic} ${key}`, { topic, key })
      const result = await driver.transaction(lock, async ({ execute, notify }) => {
        const tx = Object.assign(createDb(dialect, execute), { announce })
        const result = await work(tx)
        if (announced.size) {
          await notify?.()
          await recordChanges(tx, [...announced.values()])
        }
        return result
      })
      if (announced.size) await feed.catchUp()
      return result
    },
    snapshot: (work) => driver.snapshot((execute) => work(createDb(dialect, execute))),
    subscribe: feed.subscribe,
    catchUp: feed.catchUp,
    ping: async () => void (await db.values(sql`select 1`)),
    close: () => (closed ??= feed.close().then(driver.close)),
  }
}

async function connect(location: StoreLocation, prepare: (driver: Driver) => Promise<void>): Promise<Driver> {
  let driver: Driver | undefined
  try {
    driver = await openDriver(location)
    await prepare(driver)
    return driver
  } catch (error) {
    await driver?.close()
    if (isStandinError(error) && error.code !== 'store-unavailable') throw error
    const check = 'url' in location ? 'DATABASE_URL, and that PostgreSQL is running' : location.file
    const message = `The database cannot be opened (${reasonOf(error)}). Check ${check}.`
    throw new StandinError('store-unavailable', message, { cause: error })
  }
}

/** Opens the store, and creates or migrates its tables. */
export async function openStore(location: StoreLocation, log = SILENT): Promise<Store> {
  const driver = await connect(location, migrate)
  return createStore(driver, log).catch(async (error) => {
    await driver.close()
    throw error
  })
}

/** Reads a snapshot of a store without creating, migrating or changing it. Rejects with `not-found` if there is none. */
export async function readStore<Result>(location: StoreLocation, work: (db: Db) => Promise<Result>): Promise<Result> {
  if ('file' in location && !existsSync(location.file)) {
    throw new StandinError('not-found', `There is no database at ${location.file} yet.`)
  }
  const driver = await connect(location, ({ execute }) => requireMigrated(execute))
  return driver.snapshot((execute) => work(createDb(driver.dialect, execute))).finally(driver.close)
}
