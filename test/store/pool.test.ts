import { setImmediate as nextTurn } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createLimit, createPool } from '../../lib/store/pool.js'
import { propertyRuns } from '../support/property.js'
import { openTestStore } from '../support/store.js'
import { gate } from './gate.js'

test('whatever the tasks, each runs, no resource is lent twice, and no tenant holds more than its share', async () => {
  const task = fc.record({ tenantId: fc.constantFrom('a', 'b', undefined), turns: fc.nat(3), fails: fc.boolean() })
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 9 }), fc.array(task, { maxLength: 40 }), async (size, tasks) => {
      const pool = createPool(Array.from({ length: size }, (_, index) => index))
      const holders = new Map<number, string | undefined>()
      const outcomes = tasks.map(({ tenantId, turns, fails }) =>
        pool(async (lent) => {
          expect(holders.has(lent)).toBe(false)
          holders.set(lent, tenantId)
          const held = [...holders.values()].filter((holder) => holder === tenantId).length
          expect(held).toBeLessThanOrEqual(tenantId ? Math.max(size / 3, 1) : size)
          for (let turn = 0; turn < turns; turn++) await nextTurn()
          holders.delete(lent)
          return fails ? Promise.reject('failed') : 'done'
        }, tenantId).catch((error) => error),
      )
      expect(await Promise.all(outcomes)).toEqual(tasks.map(({ fails }) => (fails ? 'failed' : 'done')))
    }),
    propertyRuns(),
  )
})

test('a task that has waited for a minute is refused as overloaded, and the pool goes on', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const [limit, slow] = [createLimit(1), gate()]
  const first = limit(() => slow.passed)
  const second = limit(async () => 'ran').catch((error) => error.code)
  await vi.advanceTimersByTimeAsync(60_000)
  expect(await second).toBe('overloaded')
  slow.open()
  await first
  expect(await limit(async () => 'ran')).toBe('ran')
})

test("a tenant's queue for SQLite's one writer delays another tenant by one transaction", async () => {
  const store = await openTestStore('sqlite')
  const order: string[] = []
  const write = (tenantId: string) => store.of(tenantId).transaction(tenantId, async () => void order.push(tenantId))
  await Promise.all([...Array.from({ length: 50 }, () => write('greedy')), write('modest')])
  expect(order.indexOf('modest')).toBe(1)
})
