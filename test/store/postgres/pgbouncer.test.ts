import { sql } from 'drizzle-orm'
import { expect, test } from 'vitest'
import { openStore } from '../../../lib/store/open.js'
import { counters, tenants } from '../../../lib/store/schema.js'
import { startPgBouncer } from '../../support/pgbouncer.js'
import { releasedPostgres } from '../../support/released-store.js'
import { openTestStore, testPostgres } from '../../support/store.js'

test('servers behind PgBouncer migrate together, lose no update, hear of every change, and leave its log quiet', async () => {
  const { url, direct, log } = await startPgBouncer()
  await releasedPostgres({ url: direct })
  const servers = await Promise.all([url, url, direct].map((each) => openTestStore({ url: each })))
  const heard = servers.map((server) => {
    const keys = new Set<string>()
    server.subscribe('topic', (changed) => void changed.map((key) => keys.add(key)))
    return keys
  })
  await servers[0].db.insert(counters).values({ name: 'shared', value: 0 })
  const shared = sql`${counters.name} = 'shared'`
  await Promise.all(
    Array.from({ length: 30 }, (_, index) =>
      servers[index % 3].transaction('shared', async (tx) => {
        const [{ value }] = await tx.select().from(counters).where(shared)
        await tx
          .update(counters)
          .set({ value: value + 1 })
          .where(shared)
        tx.announce('topic', `key ${index}`)
      }),
    ),
  )
  await expect.poll(() => heard.map(({ size }) => size), { timeout: 60_000 }).toEqual([30, 30, 30])
  expect(await servers[1].db.select().from(counters).where(shared)).toMatchObject([{ value: 30 }])
  expect(await servers[1].db.$count(tenants)).toBe(1)
  expect(log()).not.toMatch(/WARNING|ERROR/)
})

test("the time limit holds behind PgBouncer, and nothing of the store's stays on a connection that the host gets next", async () => {
  const { url } = await startPgBouncer({ serverConnections: 1 })
  const store = await openTestStore({ url, timeoutMs: 2000 })
  await expect(store.db.values(sql`select pg_sleep(60)`)).rejects.toMatchObject({ cause: { code: '57014' } })
  await store.transaction('a', async (tx) => tx.announce('topic', 'key'))
  await store.db.$count(counters)
  await store.ping()
  const left = `select current_schema(), current_setting('statement_timeout'), array(select pg_listening_channels())`
  expect(Object.values((await (await testPostgres()).query(left, url)).rows[0])).toEqual(['public', '0', []])
})

test('a database or a user that PgBouncer does not know is a mistake', async () => {
  const { url } = await startPgBouncer()
  for (const wrong of [`${url}_misspelt`, url.replace('standin@', 'stranger@')]) {
    await expect(openStore({ url: wrong })).rejects.toMatchObject({ code: 'config-invalid' })
  }
})
