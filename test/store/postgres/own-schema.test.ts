import { describe, expect, test } from 'vitest'
import { readMigrations } from '../../../lib/store/migrate.js'
import { openStore, readStore } from '../../../lib/store/open.js'
import { marks, tenants } from '../../../lib/store/schema.js'
import { workspace } from '../../support/command.js'
import { asRole } from '../../support/postgres.js'
import { releasedPostgres } from '../../support/released-store.js'
import { openTestStore, testPostgres } from '../../support/store.js'

const postgres = await testPostgres()
const DENIED = { code: '42501' }
const mistake = (text: string) => ({ code: 'config-invalid', message: expect.stringContaining(text) })

async function column(query: string, url: string) {
  return (await postgres.query(query, url)).rows.flatMap(Object.values)
}

const schemasOf = (url: string) =>
  column("select distinct schemaname from pg_tables where tablename like 'standin%' order by 1", url)

const withPath = (url: string, path: string) => `${url}?options=${encodeURIComponent(`-c search_path=${path}`)}`

/** Opens the store and closes it again. Gives its number of tenants, and what was logged. */
async function start(url: string) {
  const logged: string[] = []
  const write = (_fields: object, message: string) => void logged.push(message)
  const store = await openStore({ url }, { info: write, warn: write, error: write })
  return { tenants: await store.db.$count(tenants).finally(store.close), logged: logged.join('\n') }
}

/** A database in which all that is made is open to an anonymous role, as on Supabase, and in every schema at that. */
async function openToAll() {
  const [url, anonymous] = [await postgres.createDatabase(), await postgres.createRole()]
  await postgres.query(
    `alter default privileges in schema public grant all on tables to ${anonymous};
     alter default privileges grant all on tables to ${anonymous}, public;
     alter default privileges grant all on schemas to ${anonymous}, public`,
    url,
  )
  return { url, anonymous }
}

async function expectClosedTo(role: string, url: string) {
  const write = postgres.query('update standin_store.standin_users set platform_admin = 1', asRole(url, role))
  await expect(write).rejects.toMatchObject(DENIED)
  const reachable = `select relname from pg_class where relname like 'standin%' and relkind = 'r'
    and (has_any_column_privilege('${role}', oid, 'select, insert, update') or has_table_privilege('${role}', oid, 'delete'))`
  expect(await column(reachable, url)).toEqual([])
  expect(await column(`select has_schema_privilege('${role}', 'standin_store', 'usage')`, url)).toEqual([false])
}

describe('a new store', () => {
  test("is in a schema of its own, which default grants do not open and the host's tables do not enter", async () => {
    const { url, anonymous } = await openToAll()
    expect(await start(url)).toEqual({ tenants: 0, logged: '' })
    expect(await schemasOf(url)).toEqual(['standin_store'])
    await expectClosedTo(anonymous, url)
    expect(await column('select current_schema()', url)).toEqual(['public'])
  })

  test('is the same one for a connection that has its schema as the search path', async () => {
    const url = await releasedPostgres()
    await start(url)
    expect(await start(withPath(url, 'standin_store'))).toEqual({ tenants: 1, logged: '' })
  })

  test('is announced when the database has another, as after a change of the search path', async () => {
    const url = await releasedPostgres()
    await start(url)
    await postgres.query('create schema app', url)
    expect((await start(withPath(url, 'app'))).logged).toContain('this database has one in standin_store')
  })
})

test('the tables that a migration adds are closed to the roles that default privileges name', async () => {
  const [url, anonymous] = [await releasedPostgres({ release: '0.2.0' }), await postgres.createRole()]
  await postgres.query(`alter default privileges grant all on tables to ${anonymous}, public`, url)
  await start(url)
  await expectClosedTo(anonymous, url)
})

describe('a store that release 0.1.0 wrote', () => {
  test("moves with every row, loses the grants that it had, and leaves the host's tables", async () => {
    const { url, anonymous } = await openToAll()
    await releasedPostgres({ url })
    await postgres.query(
      `create table standin_fans (name text); grant update (email) on standin_users to ${anonymous}`,
      url,
    )
    const tables = await column(
      "select tablename from pg_tables where schemaname = 'public' and tablename !~ 'fans|migrations'",
      url,
    )
    const rowsIn = (schema: string) =>
      Promise.all(
        tables.map(async (table) => (await postgres.query(`select * from ${schema}.${table} order by 1, 2`, url)).rows),
      )
    const before = await rowsIn('public')

    expect((await start(url)).logged).toContain(`no longer can: public, ${anonymous}`)
    expect(await rowsIn('standin_store')).toMatchObject(before)
    expect(
      await column("select relname from pg_class where relnamespace = 'public'::regnamespace and relkind = 'r'", url),
    ).toEqual(['standin_fans'])
    await postgres.query('drop table standin_fans', url)
    await expectClosedTo(anonymous, url)
    expect(await start(url)).toEqual({ tenants: 1, logged: '' })
  })

  test('moves once when servers start together', async () => {
    const url = await releasedPostgres()
    const started = await Promise.all([1, 2, 3, 4].map(() => start(url)))
    expect(started.map((server) => server.tenants)).toEqual([1, 1, 1, 1])
    expect(started.filter(({ logged }) => logged.includes('are moved'))).toHaveLength(1)
  })

  test('stays where it is when the migration fails, and when it is only read', async () => {
    const url = await releasedPostgres()
    await expect(readStore({ url }, (db) => db.$count(marks))).rejects.toThrow('older release')
    await postgres.query('insert into standin_migrations select generate_series(2, 99)', url)
    await expect(start(url)).rejects.toMatchObject({ code: 'store-too-new' })
    expect(await schemasOf(url)).toEqual(['public'])
  })

  test('once moved, keeps that release from starting an empty store in its place', async () => {
    const url = await releasedPostgres()
    await start(url)
    const firstStatement = 'create table if not exists "standin_migrations" ("number" integer primary key)'
    await expect(postgres.query(firstStatement, url)).rejects.toThrow('already exists')
  })

  test('that appears beside the moved one is reported, and replaces nothing', async () => {
    const url = await releasedPostgres()
    await start(url)
    await postgres.query('drop domain standin_migrations', url)
    await releasedPostgres({ url })
    expect((await start(url)).logged).toContain('The schema public has a second store')
    expect(await schemasOf(url)).toEqual(['public', 'standin_store'])
  })

  test('stays apart from others in its database that had a search path of their own', async () => {
    const url = await releasedPostgres()
    await postgres.query('create schema staging; create schema "Other Site"', url)
    for (const schema of ['staging', '"Other Site"']) {
      await releasedPostgres({ url, schema })
      await postgres.query(`update ${schema}.standin_tenants set name = '${schema}'`, url)
    }
    const names = []
    for (const path of ['staging,public', '"Other\\ Site"', 'public']) {
      const { db } = await openTestStore({ url: withPath(url, path) })
      names.push((await db.select().from(tenants).get())?.name)
    }
    expect(names).toEqual(['staging', '"Other Site"', expect.stringMatching(/^acme$/i)])
    expect(await schemasOf(url)).toEqual(Array(3).fill(expect.stringMatching(/^standin_store/)))
  })

  test('works in place, closed to others, while its role may not create a schema, and moves once that is made', async () => {
    const [url, owner, anonymous] = [
      await postgres.createDatabase(),
      await postgres.createRole(),
      await postgres.createRole(),
    ]
    await postgres.query(`grant create on schema public to ${owner}`, url)
    await releasedPostgres({ url: asRole(url, owner) })
    await postgres.query(`grant all on standin_users to ${anonymous}`, url)

    const { tenants, logged } = await start(asRole(url, owner))
    expect(tenants).toBe(1)
    await expect(postgres.query('select from standin_users', asRole(url, anonymous))).rejects.toMatchObject(DENIED)
    await postgres.query(/runs: (.*)/.exec(logged)?.[1] ?? '', url)
    expect((await start(asRole(url, owner))).tenants).toBe(1)
    expect(await schemasOf(url)).toEqual(['standin_store'])
  })
})

describe('a role that may not change tables', () => {
  test.each([
    ['an empty database', () => postgres.createDatabase(), readMigrations().length],
    ['a store of release 0.1.0', () => releasedPostgres(), readMigrations().length - 1],
  ])('is told to run standin migrate on %s, and then works', async (_name, create, applied) => {
    const [url, role] = [await create(), await postgres.createRole()]
    await postgres.query(`grant select, insert, update, delete on all tables in schema public to ${role}`, url)
    await expect(start(asRole(url, role))).rejects.toMatchObject(mistake(`npx standin migrate --grant ${role}`))

    const { json } = workspace({ '.env': `STANDIN_DATABASE_URL=${asRole(url, role)}` })
    expect(await json(['migrate', '--grant', role, url])).toMatchObject({ exit: 0, applied, granted: [role] })
    expect(await json(['migrate', url])).toMatchObject({ exit: 0, applied: 0 })
    expect(await json(['migrate'])).toMatchObject({ exit: 0, applied: 0 })

    const store = await openTestStore({ url: asRole(url, role) })
    await store.transaction('a', async (tx) => {
      await tx.insert(marks).values({ name: 'written', value: '' })
      tx.announce('topic', 'key')
    })
    await expect(postgres.query('drop table standin_store.standin_logs', asRole(url, role))).rejects.toMatchObject(
      DENIED,
    )
  })

  test('is refused at the start when it lacks a right on one table', async () => {
    const [url, role] = [await postgres.createDatabase(), await postgres.createRole()]
    await workspace().must(['migrate', '--grant', role, url])
    await postgres.query(`revoke delete on standin_store.standin_logs from ${role}`, url)
    await expect(start(asRole(url, role))).rejects.toMatchObject(mistake('may not read and write all'))
  })

  test('must exist, or standin migrate changes nothing', async () => {
    const url = await postgres.createDatabase()
    const { code, stderr } = await workspace().run(['migrate', '--grant', 'no"body', url])
    expect([code, stderr]).toEqual([2, expect.stringContaining('has no role')])
    expect(await schemasOf(url)).toEqual([])
  })
})
