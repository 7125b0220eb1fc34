import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { listActivations, SORTS } from '../../lib/overview/list.js'
import { pluginKey } from '../../lib/records/shared.js'
import { createLookupTable } from '../../lib/tenants/lookup/table.js'
import { propertyRuns } from '../support/property.js'

const name = fc.stringMatching(/^[ab-]{1,3}$/)
const plugins = fc.uniqueArray(fc.record({ name, shared: fc.boolean(), requests: fc.nat(3) }), {
  selector: (plugin) => plugin.name + plugin.shared,
  maxLength: 3,
})
const tenants = fc.dictionary(name, fc.dictionary(name, plugins, { maxKeys: 3 }), { maxKeys: 8 })
const query = fc.record({
  sort: fc.constantFrom(...SORTS),
  order: fc.constantFrom('asc', 'desc', undefined),
  limit: fc.integer({ min: 1, max: 7 }),
})

function sourcesOf(all) {
  const lookup = createLookupTable('test')
  const entries = Object.entries(all).map(([slug, points]) => {
    const live = Object.entries(points).map(([id, list]) => [
      id,
      { plugins: list.map((each) => ({ ...each, name: pluginKey(each), side: 'stable' })) },
    ])
    return { tenant: { id: slug, slug, name: slug, limits: DEFAULT_LIMITS, points: new Map(live) }, domains: [] }
  })
  lookup.replace(undefined, entries)
  const conditionOf = (_tenant, _point, { requests }) => ({
    state: requests > 2 ? 'failing' : 'healthy',
    figures: { requests, failures: 0, p95: requests || null },
  })
  return { records: { lookup }, board: { conditionOf, reading: {}, takeChanged: () => [] } }
}

test('the pages, one after another, are the whole list in its order', () => {
  const property = fc.property(tenants, query, (all, asked) => {
    const sources = sourcesOf(all)
    const whole = listActivations(sources, { ...asked, limit: 200 })
    expect(whole.items).toHaveLength(Object.values(all).flatMap(Object.values).flat().length)
    const paged = []
    let cursor: string | undefined
    do {
      const page = listActivations(sources, { ...asked, cursor })
      paged.push(...page.items)
      cursor = page.cursor ?? undefined
    } while (cursor)
    expect(paged).toEqual(whole.items)
    if (asked.sort !== 'requests') return
    const requests = paged.map(({ plugin }) => plugin.requests)
    expect(requests).toEqual(requests.toSorted((a, b) => (asked.order === 'asc' ? a - b : b - a)))
  })
  fc.assert(property, propertyRuns(200))
})

test('any cursor gives a page or a coded refusal', () => {
  const cursor = fc.oneof(
    fc.string(),
    fc.json(),
    fc.array(fc.jsonValue()).map((parts) => JSON.stringify(['tenant asc', ...parts])),
  )
  const sources = sourcesOf({ a: { home: [{ name: 'a', requests: 1 }] } })
  const property = fc.property(cursor, (text) => {
    try {
      expect(
        listActivations(sources, { sort: 'tenant', limit: 1, cursor: Buffer.from(text).toString('base64url') }).total,
      ).toBe(1)
    } catch (error) {
      expect(error).toMatchObject({ code: 'invalid-input' })
    }
  })
  fc.assert(property, propertyRuns(200))
})
