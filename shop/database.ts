import { mkdirSync } from 'node:fs'
import { promisify } from 'node:util'
import { drizzle, type SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy'
import sqlite3 from 'sqlite3'
import { startingProducts } from './range'
import { CREATE_TABLES, products } from './tables'

async function open(): Promise<SqliteRemoteDatabase> {
  const folder = process.env.STANDIN_DATA_DIR || '.data'
  mkdirSync(/* turbopackIgnore: true */ folder, { recursive: true })
  const connection = new sqlite3.Database(`${folder}/shop.db`)
  connection.configure('busyTimeout', 5000)
  await promisify(connection.exec.bind(connection))(CREATE_TABLES)

  // The shop has no joins and no transactions, which this driver would get wrong.
  const all = promisify<string, unknown[], object[]>(connection.all.bind(connection))
  const db = drizzle(async (sql, params) => ({ rows: (await all(sql, params)).map(Object.values) }))
  await db
    .insert(products)
    .values(startingProducts(Number(process.env.DEMO_PRODUCTS ?? 50)))
    .onConflictDoNothing()
  return db
}

const shared = globalThis as { shopDatabase?: Promise<SqliteRemoteDatabase> }

/** The shop's own database, beside Standin's. One connection serves all of Next's bundles. */
export function database(): Promise<SqliteRemoteDatabase> {
  shared.shopDatabase ??= open()
  return shared.shopDatabase
}
