import { describe, expect, test, vi } from 'vitest'
import { counters } from '../../lib/store/schema.js'
import type { Store } from '../../lib/store/types.js'
import { openTestStore, STORE_KINDS, testLocation, testPostgres } from '../support/store.js'
import { gate } from './gate.js'

const SOON = { timeout: 20_000 }

function hear(store: Store, topic = 'topic') {
  const heard: string[] = []
  store.subscribe(topic, (keys) => void heard.push(...keys))
  return heard
}

const announce = (store: Store, key: string) => store.transaction(key, async (tx) => tx.announce('topic', key))

describe.each(STORE_KINDS)('the change feed on %s', (kind) => {
  test('the server that made a change has heard of it when the transaction resolves, on that topic alone', async () => {
    const store = await openTestStore(kind)
    const [heard, other] = [hear(store), hear(store, 'other')]
    await Promise.all(['a', 'b', 'c'].map((key) => announce(store, key).then(() => expect(heard).toContain(key))))
    expect(other).toEqual([])
  })

  test('another server hears of every change, however many are made at once', async () => {
    const location = await testLocation(kind)
    const [one, two, listener] = await Promise.all([
      openTestStore(location),
      openTestStore(location),
      openTestStore(location),
    ])
    const heard = hear(listener)
    const keys = Array.from({ length: 60 }, (_, index) => `key${index}`)
    await Promise.all(keys.map((key, index) => announce(index % 2 ? one : two, key)))
    await expect.poll(() => heard.toSorted(), SOON).toEqual(keys.toSorted())
  })

  test('nobody hears of a transaction that failed', async () => {
    const store = await openTestStore(kind)
    const heard = hear(store)
    const failing = store.transaction('a', async (tx) => {
      tx.announce('topic', 'failed')
      throw new Error('given up')
    })
    await expect(failing).rejects.toThrow('given up')
    await announce(store, 'next')
    expect(heard).toEqual(['next'])
  })

  test('a subscriber that fails is called again, and holds up no other', async () => {
    const store = await openTestStore(kind)
    let broken = true
    const repaired: string[] = []
    store.subscribe('topic', (keys) => {
      if (broken) throw new Error('not now')
      repaired.push(...keys)
    })
    const heard = hear(store)
    await announce(store, 'a')
    await announce(store, 'b')
    expect(heard).toEqual(['a', 'b'])
    broken = false
    await expect.poll(() => repaired.toSorted(), SOON).toEqual(['a', 'b'])
  })
})

describe('the change feed on PostgreSQL', () => {
  test('a change that began first and commits last is not missed', async () => {
    const location = await testLocation('postgres')
    const [writer, listener] = [await openTestStore(location), await openTestStore(location)]
    const heard = hear(listener)
    const [begun, slow] = [gate(), gate()]
    const first = writer.transaction('slow', async (tx) => {
      await tx.insert(counters).values({ name: 'slow', value: 1 })
      tx.announce('topic', 'slow')
      begun.open()
      await slow.passed
    })
    await begun.passed
    await announce(writer, 'quick')
    await expect.poll(() => heard, SOON).toEqual(['quick'])
    slow.open()
    await first
    await expect.poll(() => heard, SOON).toEqual(['quick', 'slow'])
  })

  test('a change for which no notification comes is found by the poll', async () => {
    const url = await (await testPostgres()).createDatabase()
    const heard = hear(await openTestStore({ url }))
    await (await testPostgres()).query(`insert into standin_store.standin_changes values ('topic', 'silent', 1)`, url)
    await expect.poll(() => heard, SOON).toEqual(['silent'])
  })

  test('a notification brings a change without the poll', async () => {
    const location = await testLocation('postgres')
    const writer = await openTestStore(location)
    vi.useFakeTimers({ toFake: ['setInterval'] })
    const heard = hear(await openTestStore(location).finally(() => vi.useRealTimers()))
    await expect.poll(() => announce(writer, 'pushed').then(() => heard), SOON).toContain('pushed')
  })
})
