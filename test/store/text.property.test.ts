import { eq } from 'drizzle-orm'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { contains } from '../../lib/store/queries.js'
import { marks } from '../../lib/store/schema.js'
import { propertyRuns } from '../support/property.js'
import { openTestStore, STORE_KINDS } from '../support/store.js'

const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 })
const PRINTABLE = [...'aAbé😀\uffff %_!\\\'"?$1']

describe.each(STORE_KINDS)('text on %s', (kind) => {
  test('comes back as it was stored, in the order of its bytes', async () => {
    const { db } = await openTestStore(kind)
    const lists = fc.uniqueArray(textOf('\0', '\x01', '\x02', ...PRINTABLE), { minLength: 1 })
    const property = fc.asyncProperty(lists, async (names) => {
      await db.delete(marks)
      await db.insert(marks).values(names.map((name) => ({ name, value: '' })))
      const stored = await db.select().from(marks).orderBy(marks.name)
      expect(stored.map(({ name }) => name)).toEqual(names.toSorted((a, b) => Buffer.from(a).compare(Buffer.from(b))))
    })
    await fc.assert(property, propertyRuns(100))
  })

  test('is found by a search exactly when it holds what is sought', async () => {
    const { db } = await openTestStore(kind)
    await db.insert(marks).values({ name: 'row', value: '' })
    const property = fc.asyncProperty(textOf(...PRINTABLE), textOf(...PRINTABLE), async (value, long) => {
      const sought = [...long].slice(0, 2).join('')
      await db.update(marks).set({ value }).where(eq(marks.name, 'row'))
      const found = await db.$count(marks, contains(marks.value, sought))
      expect(found).toBe(Number(value.toLowerCase().includes(sought.toLowerCase())))
    })
    await fc.assert(property, propertyRuns())
  })
})
