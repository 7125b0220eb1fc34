import { once } from 'node:events'
import { createServer, type Socket } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { openStore } from '../../lib/store/open.js'
import { counters } from '../../lib/store/schema.js'
import { openTestStore, testLocation, testPostgres } from '../support/store.js'

const UNAVAILABLE = { code: 'store-unavailable' }
const SOON = { timeout: 20_000 }

test('while PostgreSQL is down every call is refused, and afterwards the store and its feed work again', async () => {
  const postgres = await testPostgres()
  const location = await testLocation('postgres')
  const [store, listener] = [await openTestStore(location), await openTestStore(location)]
  const heard: string[] = []
  listener.subscribe('topic', (keys) => void heard.push(...keys))

  const interrupted = store.transaction('a', async (tx) => {
    await tx.insert(counters).values({ name: 'half', value: 1 })
    await postgres.stop()
    await tx.insert(counters).values({ name: 'other half', value: 1 })
  })
  await expect(interrupted).rejects.toMatchObject(UNAVAILABLE)
  await expect(store.ping()).rejects.toMatchObject(UNAVAILABLE)
  await expect(store.transaction('a', async () => {})).rejects.toMatchObject(UNAVAILABLE)
  await expect(openStore(location)).rejects.toMatchObject(UNAVAILABLE)

  await postgres.start()
  await expect.poll(() => store.db.select().from(counters), SOON).toEqual([])
  await store.transaction('a', async (tx) => tx.announce('topic', 'back'))
  await expect.poll(() => heard, SOON).toEqual(['back'])
})

test('a database that never answers is given up on, without a word of its password', async () => {
  const sockets: Socket[] = []
  const silent = createServer((socket) => sockets.push(socket)).listen(0, '127.0.0.1')
  onTestFinished(() => {
    silent.close()
    for (const socket of sockets) socket.destroy()
  })
  await once(silent, 'listening')
  const { port } = silent.address() as { port: number }
  const error = await openStore({ url: `postgres://user:hunter2@127.0.0.1:${port}/db` }).catch((error) => error)
  expect(error).toMatchObject(UNAVAILABLE)
  expect(error.message).not.toContain('hunter2')
})

test('a database that cannot be opened at the start is refused with the reason', async () => {
  const url = `${await (await testPostgres()).createDatabase()}_misspelt`
  await expect(openStore({ url })).rejects.toThrow(/_misspelt" does not exist.*DATABASE_URL/)
})
