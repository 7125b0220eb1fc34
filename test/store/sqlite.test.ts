import { stat } from 'node:fs/promises'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { sql } from 'drizzle-orm'
import { expect, test } from 'vitest'
import { loadDriver } from '../../lib/store/open.js'
import { counters } from '../../lib/store/schema.js'
import { openTestStore, testLocation } from '../support/store.js'
import { gate } from './gate.js'

const SLOW = sql`select count(*) from (with recursive n(i) as (select 1 union all select i + 1 from n limit 3e6) select i from n)`

/** How many turns the event loop takes before the promise settles. */
async function turnsDuring(promise: Promise<unknown>) {
  let [turns, settled] = [0, false]
  const ended = promise.finally(() => (settled = true))
  for (; !settled; turns++) await nextTurn()
  await ended
  return turns
}

test('the driver is sqlite3 wherever that loads', async () => {
  expect(await loadDriver({ file: 'standin.db' })).toBe(process.env.EXPECTED_DRIVER ?? 'sqlite3')
})

test('the event loop turns while a slow query runs', async () => {
  const { db } = await openTestStore('sqlite')
  expect(await turnsDuring(db.values(SLOW))).toBeGreaterThan(10)
})

test('a write waits for a file that another server has locked, while this one goes on reading', async () => {
  const location = await testLocation('sqlite')
  const [holder, waiter] = [await openTestStore(location), await openTestStore(location)]
  const [locked, release] = [gate(), gate()]
  const held = holder.transaction('a', async () => {
    locked.open()
    await release.passed
  })
  await locked.passed
  const written = waiter.transaction('b', (tx) => tx.insert(counters).values({ name: 'late', value: 1 }))
  for (let read = 0; read < 20; read++) expect(await waiter.db.$count(counters)).toBe(0)
  release.open()
  await Promise.all([held, written])
  expect(await holder.db.$count(counters)).toBe(1)
})

test("slow queries on every connection leave a thread for the host's files", async () => {
  const store = await openTestStore('sqlite')
  let ended = 0
  const work = [
    store.db.values(SLOW),
    store.db.values(SLOW),
    store.transaction('a', (tx) => tx.values(SLOW)),
    store.snapshot((db) => db.values(SLOW)),
  ]
  const all = Promise.all(work.map((query) => query.then(() => ended++)))
  for (let read = 0; read < 20; read++) await stat('.')
  expect(ended).toBe(0)
  await all
})
