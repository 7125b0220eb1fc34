import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FairCache } from '../../lib/common/fair-cache.js'
import { propertyRuns } from '../support/property.js'

const KB = 1000
const keys = (count) => Array.from({ length: count }, (_, index) => `key-${index}`)

function keepRepeated(cache, tenant, count) {
  for (const key of keys(count)) {
    cache.set(tenant, key, key, 10 * KB)
    cache.get(tenant, key)
  }
}

const held = (cache, tenant, count) => keys(count).filter((key) => cache.get(tenant, key) === key).length

test('keys that never repeat evict nothing that has repeated, even of their own tenant', () => {
  const cache = new FairCache(1000 * KB)
  keepRepeated(cache, 'acme', 70)

  for (const key of keys(5000)) cache.set('acme', `once-${key}`, key, 10 * KB)

  expect(held(cache, 'acme', 70)).toBe(70)
})

test('a key that comes again after its entry was evicted is kept as repeated', () => {
  const cache = new FairCache(1000 * KB)
  const flood = (name) => keys(100).map((key) => cache.set('acme', name + key, key, 10 * KB))
  cache.set('acme', 'rare', 'first', 10 * KB)
  flood('a')
  expect(cache.get('acme', 'rare')).toBeUndefined()

  cache.set('acme', 'rare', 'second', 10 * KB)
  flood('b')

  expect(cache.get('acme', 'rare')).toBe('second')
})

test('a tenant may fill the cache, but neither evicts a smaller one nor keeps it out', () => {
  const cache = new FairCache(1000 * KB)
  keepRepeated(cache, 'early', 10)
  keepRepeated(cache, 'greedy', 500)
  expect(cache.bytes).toBeGreaterThan(700 * KB)

  keepRepeated(cache, 'late', 20)

  expect([held(cache, 'early', 10), held(cache, 'late', 20)]).toEqual([10, 20])
})

test("it stays within its bytes, and gives only the tenant's own last value", () => {
  const step = fc.record({
    does: fc.constantFrom('get', 'set', 'set-repeating', 'delete'),
    tenant: fc.constantFrom('a', 'b', 'c', 'd'),
    key: fc.constantFrom(...keys(6)),
    bytes: fc.nat(50 * KB),
  })
  const property = fc.property(fc.array(step, { maxLength: 200, size: 'max' }), (steps) => {
    const cache = new FairCache(100 * KB)
    const last = new Map()
    for (const [index, { does, tenant, key, bytes }] of steps.entries()) {
      if (does === 'get') expect([undefined, last.get(tenant + key)]).toContain(cache.get(tenant, key))
      else if (does === 'delete') cache.delete(tenant, key)
      else cache.set(tenant, key, index, bytes, does === 'set-repeating')
      if (does !== 'get') last.set(tenant + key, does === 'delete' ? undefined : index)
      expect(cache.bytes).toBeLessThanOrEqual(100 * KB)
    }
  })
  fc.assert(property, propertyRuns(100))
})
