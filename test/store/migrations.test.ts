import { statSync } from 'node:fs'
import { getTableName, sql } from 'drizzle-orm'
import { getTableConfig } from 'drizzle-orm/sqlite-core'
import { describe, expect, test } from 'vitest'
import { migrate, readMigrations } from '../../lib/store/migrate.js'
import { openStore, readStore, type StoreLocation } from '../../lib/store/open.js'
import { openPostgres } from '../../lib/store/postgres/driver.js'
import * as schema from '../../lib/store/schema.js'
import { openSqlite } from '../../lib/store/sqlite/driver.js'
import { openTestStore, STORE_KINDS, testLocation } from '../support/store.js'

const KNOWN = readMigrations()
const NEXT = 'create table "standin_next" ("name" text);'

async function migrateTo(location: StoreLocation, migrations: string[]) {
  const driver = 'url' in location ? openPostgres(location) : await openSqlite(location.file)
  await migrate(driver, { log: console }, migrations).finally(() => driver.close())
}

describe.each(STORE_KINDS)('migrations on %s', (kind) => {
  test('servers that start together migrate once', async () => {
    const location = await testLocation(kind)
    const [store] = await Promise.all([1, 2, 3, 4].map(() => openTestStore(location)))
    expect(await store?.db.values(sql`select number from standin_migrations`)).toHaveLength(KNOWN.length)
  })

  test('one that fails half way leaves nothing, so that it can run again', async () => {
    const location = await testLocation(kind)
    await migrateTo(location, KNOWN)
    await expect(migrateTo(location, [...KNOWN, `${NEXT} nonsense;`])).rejects.toThrow(/syntax/)
    await expect(migrateTo(location, [...KNOWN, NEXT])).resolves.toBeUndefined()
  })

  test('reading makes no store and changes none', async () => {
    const location = await testLocation(kind)
    const count = () => readStore(location, (db) => db.$count(schema.marks))
    await expect(count()).rejects.toMatchObject({ code: 'not-found' })
    await expect(count()).rejects.toMatchObject({ code: 'not-found' })
    await migrateTo(location, [])
    await expect(count()).rejects.toThrow('older release')
    await migrateTo(location, KNOWN)
    await expect(readStore(location, (db) => db.insert(schema.marks).values({ name: '', value: '' }))).rejects.toThrow()
    expect(await count()).toBe(0)
    await migrateTo(location, [...KNOWN, NEXT])
    await expect(count()).rejects.toMatchObject({ code: 'store-too-new' })
  })

  test('a database from a newer release is refused', async () => {
    const location = await testLocation(kind)
    await migrateTo(location, [...KNOWN, NEXT])
    await expect(openStore(location)).rejects.toMatchObject({
      code: 'store-too-new',
      message: expect.stringContaining('Upgrade Standin'),
    })
  })
})

test('the migrations make the tables, columns, references and indexes that the schema declares', async () => {
  const { db } = await openTestStore('sqlite')
  const column = async (query: ReturnType<typeof sql>) => (await db.values(query)).flat().sort()
  const tables = Object.values(schema)
  expect(await column(sql`select name from sqlite_schema where type = 'table'`)).toEqual(
    [...tables.map((table) => getTableName(table)), 'standin_migrations'].sort(),
  )
  for (const table of tables) {
    const { name, columns, foreignKeys, indexes } = getTableConfig(table)
    const snake = (key: string) => key.replace(/[A-Z]/g, '_$&').toLowerCase()
    expect(
      await column(sql`select concat_ws(' ', name, lower(type), "notnull") from pragma_table_info(${name})`),
    ).toEqual(columns.map((each) => `${snake(each.name)} ${each.getSQLType()} ${Number(each.notNull)}`).sort())
    expect(await column(sql`select "table" || ' ' || on_delete from pragma_foreign_key_list(${name})`)).toEqual(
      foreignKeys.map((key) => `${getTableName(key.reference().foreignTable)} CASCADE`).sort(),
    )
    expect(await column(sql`select name from pragma_index_list(${name}) where origin = 'c'`)).toEqual(
      indexes.map(({ config }) => config.name).sort(),
    )
  }
})

test('a SQLite store is private to its owner, and commits durably', async () => {
  const location = (await testLocation('sqlite')) as { file: string }
  const store = await openTestStore(location)
  expect(statSync(location.file).mode & 0o777).toBe(0o600)
  const pragmas = sql`select * from pragma_journal_mode, pragma_synchronous, pragma_foreign_keys`
  expect(await store.transaction('a', (tx) => tx.values(pragmas))).toEqual([['wal', 2, 1]])
})
