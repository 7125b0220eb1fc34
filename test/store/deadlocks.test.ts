import { eq } from 'drizzle-orm'
import { expect, test } from 'vitest'
import { despiteDeadlocks } from '../../lib/store/errors.js'
import { marks } from '../../lib/store/schema.js'
import { openTestStore } from '../support/store.js'

test('a transaction that PostgreSQL undoes to end a deadlock is run again', async () => {
  const store = await openTestStore('postgres')
  await store.db.insert(marks).values(['a', 'b'].map((name) => ({ name, value: '' })))
  let tries = 0
  let holding = 0
  const cross = (first, second) =>
    despiteDeadlocks(() =>
      store.transaction(first, async (tx) => {
        tries++
        await tx.update(marks).set({ value: first }).where(eq(marks.name, first))
        holding++
        while (holding < 2) await new Promise((resolve) => setTimeout(resolve, 5))
        await tx.update(marks).set({ value: first }).where(eq(marks.name, second))
      }),
    )
  await Promise.all([cross('a', 'b'), cross('b', 'a')])
  expect(tries).toBeGreaterThan(2)
})
