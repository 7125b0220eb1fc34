import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer, type Socket } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { openStore } from '../../lib/store/open.js'
import { counters } from '../../lib/store/schema.js'
import { asRole } from '../support/postgres.js'
import { openTestStore, testFolder, testLocation, testPostgres } from '../support/store.js'

const UNAVAILABLE = { code: 'store-unavailable' }
const mistake = (message: RegExp) => ({ code: 'config-invalid', message: expect.stringMatching(message) })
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

test('a database that cannot be opened at the start is refused as a mistake, with the reason', async () => {
  const url = `${await (await testPostgres()).createDatabase()}_misspelt`
  await expect(openStore({ url })).rejects.toMatchObject(mistake(/_misspelt" does not exist.*STANDIN_DATABASE_URL/))
  await expect(openStore({ url: asRole(url, 'stranger') })).rejects.toMatchObject(mistake(/"stranger" does not exist/))
})

test('a URL that cannot be read is a mistake, and is not repeated', async () => {
  const error = await openStore({ url: 'postgres://user:hunter#2@127.0.0.1:1/db' }).catch((error) => error)
  expect(error).toMatchObject(mistake(/Percent-encode/))
  expect(error.message).not.toContain('hunter')
})

test('a file that is no database, and a folder that cannot be made, are mistakes', async () => {
  const file = join(testFolder(), 'notes.txt')
  writeFileSync(file, 'These are not the bytes of a database. '.repeat(20))
  await expect(openStore({ file })).rejects.toMatchObject(mistake(/not a database/))
  await expect(openStore({ file: join(file, 'standin.db') })).rejects.toMatchObject(mistake(/notes\.txt/))
})
