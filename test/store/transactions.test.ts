import { eq } from 'drizzle-orm'
import { describe, expect, test } from 'vitest'
import { counters } from '../../lib/store/schema.js'
import type { Db } from '../../lib/store/types.js'
import { openTestStore, STORE_KINDS, testLocation } from '../support/store.js'
import { gate } from './gate.js'

const put = (db: Db, name: string, value = 1) => db.insert(counters).values({ name, value })
const names = async (db: Db) => (await db.select().from(counters).orderBy(counters.name)).map(({ name }) => name)

describe.each(STORE_KINDS)('transactions on %s', (kind) => {
  test('one that fails leaves nothing, and takes no write of another with it', async () => {
    const store = await openTestStore(kind)
    const [begun, failing] = [gate(), gate()]
    const doomed = store.transaction('a', async (tx) => {
      await put(tx, 'inside')
      begun.open()
      await failing.passed
      throw new Error('given up')
    })
    await begun.passed
    const outside = put(store.db, 'outside').execute()
    failing.open()
    await expect(doomed).rejects.toThrow('given up')
    await outside
    expect(await names(store.db)).toEqual(['outside'])
  })

  test('readers neither wait for one nor see its writes', async () => {
    const store = await openTestStore(kind)
    await store.transaction('a', async (tx) => {
      await put(tx, 'pending')
      expect(await names(store.db)).toEqual([])
    })
    expect(await names(store.db)).toEqual(['pending'])
  })

  test('two servers that read and write under one lock lose no update', async () => {
    const location = await testLocation(kind)
    const [one, other] = [await openTestStore(location), await openTestStore(location)]
    await put(one.db, 'n', 0)
    const increments = Array.from({ length: 50 }, (_, index) =>
      (index % 2 ? one : other).transaction('n', async (tx) => {
        const row = await tx.select().from(counters).get()
        await tx
          .update(counters)
          .set({ value: (row?.value ?? 0) + 1 })
          .where(eq(counters.name, 'n'))
      }),
    )
    await Promise.all(increments)
    expect(await one.db.select().from(counters)).toEqual([{ name: 'n', value: 50 }])
  })

  test('a snapshot does not see what is committed meanwhile', async () => {
    const store = await openTestStore(kind)
    await put(store.db, 'before')
    await store.snapshot(async (db) => {
      expect(await names(db)).toEqual(['before'])
      await put(store.db, 'meanwhile')
      expect(await names(db)).toEqual(['before'])
    })
  })

  test('closing lets a transaction under way commit, whatever is being read', async () => {
    const location = await testLocation(kind)
    const store = await openTestStore(location)
    const begun = gate()
    const writing = store.transaction('a', async (tx) => {
      begun.open()
      await put(tx, 'last')
    })
    await begun.passed
    const reads = Promise.allSettled(Array.from({ length: 5 }, () => names(store.db)))
    await Promise.all([store.close(), writing, reads])
    expect(await names((await openTestStore(location)).db)).toEqual(['last'])
  })

  test('a closed store says that it is unavailable', async () => {
    const store = await openTestStore(kind)
    await store.close()
    await expect(store.ping()).rejects.toMatchObject({ code: 'store-unavailable' })
    await expect(store.transaction('a', (tx) => put(tx, 'late'))).rejects.toMatchObject({ code: 'store-unavailable' })
    await expect(store.snapshot(names)).rejects.toMatchObject({ code: 'store-unavailable' })
  })
})
