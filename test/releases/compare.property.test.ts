import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isSameJson } from '../../lib/common/json.js'
import { comparePlugins } from '../../lib/releases/compare.js'
import { propertyRuns } from '../support/property.js'

const plugin = fc.record({
  name: fc.constantFrom('a', 'b', 'c'),
  version: fc.integer({ min: 1, max: 2 }),
  followsLatest: fc.boolean(),
  settings: fc.dictionary(fc.constantFrom('x', 'constructor'), fc.constantFrom(0, '', null, [1], { y: 1 })),
  secrets: fc.dictionary(fc.constantFrom('key', 'toString'), fc.constantFrom('sealed-1', 'sealed-2')),
  grant: fc.subarray(['storage', 'events']),
})
const list = fc.uniqueArray(plugin, { selector: ({ name }) => name })

test('any one difference is found, and no secret is passed on', () => {
  const changed = fc.tuple(list, plugin, fc.constantFrom('version', 'followsLatest', 'settings', 'secrets', 'grant'))
  const near = changed.map(([all, other, field]) => [
    all,
    all.map((each, at) => (at ? each : { ...each, [field]: other[field] })),
  ])
  const pairs = fc.oneof(
    near,
    fc.tuple(list, list),
    list.map((all) => [all, all.toReversed()]),
  )
  fc.assert(
    fc.property(pairs, ([before, after]) => {
      const changes = comparePlugins(before, after)
      expect(changes.length === 0).toBe(isSameJson(before, after))
      expect(JSON.stringify(changes)).not.toContain('sealed')
    }),
    propertyRuns(),
  )
})
