import { describe, expect, test } from 'vitest'
import { inBatches } from '../../lib/store/queries.js'
import { activations, tenants, versions } from '../../lib/store/schema.js'
import { listTenants } from '../../lib/tenants/read.js'
import { addDomain, deleteTenant, removeDomain } from '../../lib/tenants/write.js'
import { actIn, addTenant, refused, SOON, startRecords, startWithTenant } from '../support/records.js'
import { STORE_KINDS, testLocation, testPostgres } from '../support/store.js'

describe.each(STORE_KINDS)('servers that share %s', (kind) => {
  test("each follows the other's changes", async () => {
    const location = await testLocation(kind)
    const { records: other } = await startRecords(location)
    const { records, acme } = await startWithTenant(location)
    const globex = await addTenant(records, 'globex')
    await acme.upload()
    await acme.activate('home', { name: 'hello' })
    await addDomain(records, acme.by, 'shop.example')
    await expect.poll(() => other.lookup.byHostname('shop.example')?.slug, SOON).toBe('acme')
    expect(await actIn(other, acme.id).render()).toContain('Hello')
    await removeDomain(records, acme.by, 'shop.example')
    await addDomain(records, globex.by, 'shop.example')
    await deleteTenant(records, acme.by)
    await expect.poll(() => other.lookup.byId(acme.id), SOON).toBeUndefined()
    expect(other.lookup.byHostname('shop.example')?.slug).toBe('globex')
  })

  test('one that starts loads every tenant, however many', async () => {
    const location = await testLocation(kind)
    const { store, acme } = await startWithTenant(location)
    await acme.upload()
    await acme.activate('home', { name: 'hello' })
    const [[version], [activation]] = [
      await store.db.select().from(versions),
      await store.db.select().from(activations),
    ]
    if (!version || !activation) throw new Error('The first tenant was not stored.')
    const ids = Array.from({ length: 1200 }, (_, index) => `t${index}`)
    for (const batch of inBatches(ids)) {
      const pluginsOf = (id: string) => activation.plugins.map((choice) => ({ ...choice, versionId: id }))
      await store.db.insert(tenants).values(batch.map((id) => ({ id, slug: id, name: id, search: id })))
      await store.db.insert(versions).values(batch.map((id) => ({ ...version, id, tenantId: id })))
      await store.db
        .insert(activations)
        .values(batch.map((id) => ({ ...activation, tenantId: id, plugins: pluginsOf(id) })))
    }
    const { records } = await startRecords(location)
    expect(ids.map((id) => records.lookup.bySlug(id)?.points.get('home')?.plugins[0]?.versionId)).toEqual(ids)
    expect((await listTenants(records, { search: 't1199' })).items).toMatchObject([{ slug: 't1199' }])
  })
})

test('while PostgreSQL is down the lookup answers and writes are refused; then it all works again', async () => {
  const { acme } = await startWithTenant('postgres')
  await acme.upload()
  await acme.activate('home', { name: 'hello' })
  const postgres = await testPostgres()
  await postgres.stop()
  await expect(acme.activate('home')).rejects.toMatchObject(refused('store-unavailable'))
  await expect(acme.upload({ text: 'Second' })).rejects.toMatchObject(refused('store-unavailable'))
  expect(acme.liveVersions()).toEqual(['hello@1'])
  await postgres.start()
  await expect.poll(() => acme.activate('home'), SOON).toMatchObject({ plugins: [] })
  expect(acme.live()).toBeUndefined()
})
