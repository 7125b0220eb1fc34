import { sql } from 'drizzle-orm'
import pg from 'pg'
import { expect, onTestFinished, test } from 'vitest'
import { migrate, readMigrations } from '../../../lib/store/migrate.js'
import { openPostgres } from '../../../lib/store/postgres/driver.js'
import { counters } from '../../../lib/store/schema.js'
import { asRole } from '../../support/postgres.js'
import { openTestStore, testPostgres } from '../../support/store.js'

const postgres = await testPostgres()
const SOON = { timeout: 60_000 }

/** A query that is slow until `release` is called. */
const SLOW = sql`select pg_advisory_xact_lock_shared(7)`

async function holdSlowQueries(url: string) {
  const holder = new pg.Client(url)
  await holder.connect()
  onTestFinished(() => holder.end())
  await holder.query('select pg_advisory_lock(7)')
  const waiting =
    'select from pg_locks where not granted and database = (select oid from pg_database where datname = current_database())'
  return {
    release: () => holder.query('select pg_advisory_unlock(7)'),
    running: async () => (await holder.query(waiting)).rowCount,
  }
}

test('while ten slow queries hold the pool, the eleventh waits and the store is up', async () => {
  const url = await postgres.createDatabase()
  const store = await openTestStore({ url })
  const { release, running } = await holdSlowQueries(url)
  const slow = Array.from({ length: 10 }, () => store.db.values(SLOW).then())
  await expect.poll(running, SOON).toBe(10)
  const eleventh = store.db.$count(counters).then()
  expect(await Promise.race([eleventh, postgres.query('select pg_sleep(3.5)').then(() => 'waiting')])).toBe('waiting')
  await store.ping()
  await release()
  expect(await eleventh).toBe(0)
  await Promise.all(slow)
})

test("one tenant's slow queries take a third of the pool, and others are served meanwhile", async () => {
  const url = await postgres.createDatabase()
  const store = await openTestStore({ url, poolSize: 6 })
  const { release, running } = await holdSlowQueries(url)
  const greedy = store.of('greedy')
  const slow = Array.from({ length: 20 }, (_, index) =>
    index % 2 ? greedy.db.values(SLOW).then() : greedy.transaction(`lock ${index}`, (tx) => tx.values(SLOW)),
  )
  await expect.poll(running, SOON).toBe(2)
  await store.of('modest').transaction('other', (tx) => tx.insert(counters).values({ name: 'served', value: 1 }))
  expect([await store.db.$count(counters), await running()]).toEqual([1, 2])
  await release()
  await Promise.all(slow)
})

test('a server that allows fewer connections than the pool has is busy, not down', async () => {
  const [url, role] = [await postgres.createDatabase(), await postgres.createRole('connection limit 3')]
  await postgres.query(`alter database ${new URL(url).pathname.slice(1)} owner to ${role}`)
  const store = await openTestStore({ url: asRole(url, role) })
  const answers = await Promise.all(Array.from({ length: 10 }, () => store.db.values(sql`select 1 from pg_sleep(0.1)`)))
  expect(answers.flat(2)).toEqual(Array(10).fill(1))
  await store.ping()
})

test('the server itself ends a statement that takes too long, and the store goes on', async () => {
  const url = await postgres.createDatabase()
  const store = await openTestStore({ url, timeoutMs: 2000 })
  const { running } = await holdSlowQueries(url)
  const cancelled = { code: 'store-unavailable', cause: { code: '57014' } }
  await Promise.all([
    expect(store.db.values(SLOW)).rejects.toMatchObject(cancelled),
    expect(store.transaction('a', (tx) => tx.values(SLOW))).rejects.toMatchObject(cancelled),
    expect(store.snapshot((db) => db.values(SLOW))).rejects.toMatchObject(cancelled),
  ])
  expect([await running(), await store.db.$count(counters)]).toEqual([0, 0])
})

test("a migration outlasts the store's time limits and the database's, as does a server that waits for it", async () => {
  const url = await postgres.createDatabase()
  const name = new URL(url).pathname.slice(1)
  await postgres.query(
    `alter database ${name} set statement_timeout = '3s'; alter database ${name} set lock_timeout = '1s'`,
  )
  const migrations = [...readMigrations(), 'select pg_sleep(5.5);']
  const applied = await Promise.all(
    [1, 2].map(() => {
      const driver = openPostgres({ url, timeoutMs: 100 })
      return migrate(driver, { log: console }, migrations).finally(driver.close)
    }),
  )
  expect(applied.sort()).toEqual([0, migrations.length])
})
