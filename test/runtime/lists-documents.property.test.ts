import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { Json } from '../../lib/common/json.js'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { MemoryStorage, type StorageCall } from '../../lib/inspect/memory-storage.js'
import { StorageSession } from '../../lib/runtime/storage/session.js'
import type { Space } from '../../lib/runtime/storage/space.js'
import { writeDocuments } from '../../lib/runtime/storage/write.js'
import { tenants } from '../../lib/store/schema.js'
import { propertyRuns } from '../support/property.js'
import { openTestStore, STORE_KINDS } from '../support/store.js'

const collection = fc.constant('notes')
const id = fc.constantFrom('a', 'B', 'b', 'a b', 'é', '\uff5e', '😀', '10', '9')
const scalar = fc.constantFrom<string | number | boolean | null>(
  1,
  10,
  '1',
  'A',
  'a',
  '%',
  '"',
  '\0',
  '😀'.repeat(120),
  true,
  null,
)
const fields = fc.dictionary(fc.constantFrom('x', 'X', 'a_"'), scalar, { maxKeys: 2 })
const value = fc.oneof(fields, scalar, fc.record({ inner: fields }))
const calls = (name: string, args: fc.Arbitrary<object>) => args.map((args) => ({ name, args }) as StorageCall)
const writes = fc.array(
  fc.oneof(
    { weight: 4, arbitrary: calls('storage.put', fc.record({ collection, id, value })) },
    { weight: 1, arbitrary: calls('storage.delete', fc.record({ collection, id })) },
  ),
)
const query = {
  where: fields,
  order: fc.constantFrom('asc', 'desc'),
  limit: fc.integer({ min: 1, max: 4 }),
  cursor: id,
}
const reads = fc.array(
  fc.oneof(
    calls('storage.get', fc.record({ collection, id })),
    calls('storage.list', fc.record({ collection, ...query }, { requiredKeys: ['collection'] })),
  ),
  { minLength: 6 },
)

describe.each(STORE_KINDS)('on %s', (kind) => {
  async function open() {
    const store = await openTestStore(kind)
    await store.db.insert(tenants).values({ id: 'acme', slug: 'acme', name: 'Acme' })
    let plugins = 0
    return {
      newSpace: (): Space => ({
        tenantId: 'acme',
        plugin: `p${plugins++}`,
        previewId: '',
        expiresAt: null,
        overLive: false,
      }),
      begin: (space: Space) => new StorageSession(store.db, space, true, new AbortController().signal),
      commit: ({ space, writes }: StorageSession) =>
        store.transaction('test', (tx) => writeDocuments(tx, space, writes, DEFAULT_LIMITS)),
    }
  }

  test("live documents, a scratch copy and uncommitted writes read together as a plugin author's tests do", async () => {
    const { newSpace, begin, commit } = await open()
    const property = fc.asyncProperty(writes, writes, writes, reads, async (live, scratch, pending, asked) => {
      const model = new MemoryStorage()
      const space = newSpace()
      const preview = { ...space, previewId: 'preview', overLive: true }
      for (const [where, made, commits] of [
        [space, live, true],
        [preview, scratch, true],
        [preview, pending, false],
      ] as const) {
        const session = begin(where)
        for (const call of [...made, ...asked]) expect(await session.answer(call)).toEqual(model.answer(call))
        if (commits) await commit(session)
      }
    })
    await fc.assert(property, propertyRuns(20))
  })

  test('a page of large documents ends early, and its cursor leads through all of them', async () => {
    const { newSpace, begin, commit } = await open()
    const session = begin(newSpace())
    const ids = Array.from({ length: 120 }, (_, at) => String(at).padStart(3, '0'))
    for (const id of ids)
      await session.answer({ name: 'storage.put', args: { collection: 'big', id, value: 'x'.repeat(30_000) } })
    await commit(session)

    const pages: string[][] = []
    for (let cursor: Json | undefined; cursor !== null; ) {
      const args = { collection: 'big', limit: 1000, cursor: cursor as string }
      const page = (await begin(session.space).answer({ name: 'storage.list', args })) as {
        items: { id: string }[]
        cursor: Json
      }
      pages.push(page.items.map(({ id }) => id))
      cursor = page.cursor
    }
    expect(pages).toHaveLength(2)
    expect(pages.flat()).toEqual(ids)
  })
})
