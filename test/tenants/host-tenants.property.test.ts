import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createHostTenants } from '../../lib/tenants/host/host-tenants.js'
import { firstName, madeSlug, readHostTenant } from '../../lib/tenants/host/wanted.js'
import { checkSlug, readName } from '../../lib/tenants/names.js'
import { propertyRuns } from '../support/property.js'
import { HOSTNAMES, startRecords } from '../support/records.js'

test('any name gives a valid name and a valid slug', () => {
  const names = fc.oneof(
    fc.string({ unit: 'binary', size: 'large', maxLength: 300 }),
    fc.string(),
    fc.constant('xn--a'),
  )
  fc.assert(
    fc.property(names, fc.oneof(fc.integer(), fc.uuid()), (name, externalId) => {
      const wanted = readHostTenant(HOSTNAMES, { externalId, name })
      const shown = firstName(wanted)
      expect([readName(shown), shown.isWellFormed()]).toEqual([shown, true])
      checkSlug(HOSTNAMES, madeSlug(shown, wanted.externalId))
    }),
    propertyRuns(),
  )
})

test('after any series of syncs, each name leads where the host last said, and no tenant has changed hands', async () => {
  const { records } = await startRecords()
  const { sync } = createHostTenants(records)
  const ids = new Map()
  const tenant = fc.record(
    {
      externalId: fc.nat(5),
      slug: fc.constantFrom('a', 'b', 'c', madeSlug('a', '0'), madeSlug('1', '1')),
      domains: fc.subarray(['a.example', 'b.example']),
    },
    { requiredKeys: ['externalId'] },
  )
  await fc.assert(
    fc.asyncProperty(fc.array(tenant, { maxLength: 5 }), async (list) => {
      const { created, updated, unchanged, refused } = await sync(list, {})
      expect(created + updated + unchanged + refused.length).toBe(list.length)
      for (const given of list.filter((each) => !refused.some(({ tenant }) => tenant === each))) {
        const { id } = records.lookup.find(given)
        if (!ids.has(id)) ids.set(id, given.externalId)
        expect([ids.get(id), ids.size <= 6]).toEqual([given.externalId, true])
        if (given.slug) expect(records.lookup.bySlug(given.slug)?.id).toBe(id)
        for (const domain of given.domains ?? []) expect(records.lookup.byHostname(domain)?.id).toBe(id)
      }
      expect(await sync(list, {})).toMatchObject({ created: 0, updated: 0 })
    }),
    propertyRuns(100),
  )
})
