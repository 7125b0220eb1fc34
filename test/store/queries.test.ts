import { and, asc, count, eq, max, sql } from 'drizzle-orm'
import { beforeAll, describe, expect, test } from 'vitest'
import { contains, readPage, total } from '../../lib/store/queries.js'
import { counters, documents, domains, tenants, users } from '../../lib/store/schema.js'
import { countAttempt } from '../../lib/store/throttle.js'
import type { Db } from '../../lib/store/types.js'
import { openTestStore, STORE_KINDS } from '../support/store.js'

describe.each(STORE_KINDS)('queries on %s', (kind) => {
  let db: Db
  const addTenant = (slug: string, name = slug) => db.insert(tenants).values({ slug, name }).returning().get()
  beforeAll(async () => {
    db = (await openTestStore(kind)).db
  })

  test('a row comes back with its types', async () => {
    const values = { slug: 'typed', name: 'Typed', suspended: true, limits: { cpuMs: 5 }, createdAt: 2 ** 53 - 1 }
    await db.insert(tenants).values(values)
    expect(await db.select().from(tenants).where(eq(tenants.slug, 'typed')).get()).toMatchObject(values)
  })

  test('a get that finds nothing gives undefined', async () => {
    expect(await db.select().from(tenants).where(eq(tenants.slug, 'nobody')).get()).toBeUndefined()
  })

  test('columns of one name stay apart in a join', async () => {
    await addTenant('joined', 'The tenant')
    await db.insert(users).values({ email: 'joined', name: 'The user' })
    const rows = await db
      .select({ tenant: tenants.name, user: users.name })
      .from(tenants)
      .innerJoin(users, eq(users.email, tenants.slug))
    expect(rows).toEqual([{ tenant: 'The tenant', user: 'The user' }])
  })

  test('text keeps NUL characters and sorts byte by byte', async () => {
    const { id: tenantId } = await addTenant('sorted')
    const ids = ['A', 'B', '_', 'a', 'a\0', 'a\0b', 'a\x01', 'a\x01\x01', 'a\x02', 'a-b', 'ab', 'é', '😀']
    const document = { tenantId, plugin: 'p', collection: 'c', bytes: 1 }
    await db.insert(documents).values(ids.toReversed().map((id) => ({ ...document, id })))
    const rows = await db.select().from(documents).where(eq(documents.tenantId, tenantId)).orderBy(asc(documents.id))
    expect(rows.map((row) => row.id)).toEqual(ids)
  })

  test('counts and sums are numbers', async () => {
    await db.insert(counters).values([1, 2].map((n) => ({ name: `sum${n}`, value: 2 ** 40 * n })))
    const sums = (search: string) =>
      db
        .select({ rows: count(), sum: total(counters.value), most: max(counters.value) })
        .from(counters)
        .where(contains(counters.name, search))
    expect(await sums('sum')).toEqual([{ rows: 2, sum: 3 * 2 ** 40, most: 2 ** 41 }])
    expect(await sums('none')).toEqual([{ rows: 0, sum: 0, most: null }])
    expect(await db.$count(counters, contains(counters.name, 'sum'))).toBe(2)
  })

  test('an upsert updates or leaves the row', async () => {
    const insert = () => db.insert(counters).values({ name: 'upsert', value: 2 })
    const set = { value: sql`${counters.value} + excluded.value` }
    await insert()
    expect(await insert().onConflictDoNothing({ target: counters.name }).returning()).toEqual([])
    expect(await insert().onConflictDoUpdate({ target: counters.name, set }).returning().get()).toMatchObject({
      value: 4,
    })
  })

  test('a search ignores case and takes wildcards literally', async () => {
    await addTenant('search-1', '100% Wool_!')
    await addTenant('search-2', '1000 Woolen')
    const find = (text: string) =>
      db.$count(tenants, and(contains(tenants.slug, 'search-'), contains(tenants.name, text)))
    expect(await Promise.all(['WOOL', '0%', 'l_', '_!', '\\', ''].map(find))).toEqual([2, 1, 1, 1, 0, 2])
  })

  test('a broken constraint has a code, and no error shows a value', async () => {
    await addTenant('private-slug')
    const twice = await addTenant('private-slug').catch((error) => error)
    expect(twice.code).toBe('already-exists')
    expect(twice.message).not.toContain('private-slug')
    const orphan = db.insert(domains).values({ hostname: 'a.example', tenantId: 'gone' })
    await expect(orphan).rejects.toMatchObject({ code: 'not-found' })
  })

  test('attempts are counted without loss, and from 1 again after the window', async () => {
    const counted = await Promise.all(Array.from({ length: 20 }, () => countAttempt(db, 'key', 100, 1000)))
    expect(new Set(counted.map((attempt) => attempt.count)).size).toBe(20)
    expect(await countAttempt(db, 'key', 100, 1099)).toEqual({ count: 21, resetAt: 1100 })
    expect(await countAttempt(db, 'key', 100, 1100)).toEqual({ count: 1, resetAt: 1200 })
  })
})

test('only a page that another follows has a cursor', async () => {
  const read = async (rows: number) => [1, 2, 3].slice(0, rows)
  expect(await readPage({ limit: 2 }, read, String)).toEqual({ items: [1, 2], cursor: '2' })
  expect(await readPage({ limit: 3 }, read, String)).toEqual({ items: [1, 2, 3], cursor: null })
})
