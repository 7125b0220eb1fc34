import { describe, expect, test } from 'vitest'
import { listAudit } from '../../lib/records/audit.js'
import { getTenant, listTenants } from '../../lib/tenants/read.js'
import {
  addDomain,
  createTenant,
  deleteTenant,
  removeDomain,
  setLimits,
  updateTenant,
} from '../../lib/tenants/write.js'
import { addTenant, refused, startRecords, startWithTenant } from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

describe.each(STORE_KINDS)('tenants on %s', (kind) => {
  test('a new tenant is served at once, at its subdomain alone', async () => {
    const { records } = await startRecords(kind)
    const { id } = await createTenant(records, 'root', { slug: 'acme', name: ' Acme Ltd ' })
    expect(records.lookup.byHostname('acme.sites.test')).toMatchObject({ id, name: 'Acme Ltd', suspended: false })
    for (const other of ['acme', 'www.acme.sites.test', 'acme.sites.test.example']) {
      expect(records.lookup.byHostname(other)).toBeUndefined()
    }
  })

  test('a slug must be a free label of a hostname', async () => {
    const { records } = await startRecords(kind)
    for (const slug of ['', 'Acme', 'a.b', '-a', 'a-', 'a b', 'é', 'a\0', 'xn--a', 'a'.repeat(64), 'console', 'api']) {
      await expect(createTenant(records, 'root', { slug, name: 'A' })).rejects.toMatchObject(refused('invalid-input'))
    }
    const twins = await Promise.allSettled([addTenant(records), addTenant(records)])
    expect(twins).toMatchObject([{ status: 'fulfilled' }, { reason: refused('already-exists', '"acme"') }])
  })

  test('renaming and suspending replace the live tenant, and are audited', async () => {
    const { records, acme } = await startWithTenant(kind)
    const before = records.lookup.byId(acme.id)
    await updateTenant(records, acme.by, { name: 'Acme Inc', suspended: true })
    await updateTenant(records, acme.by, { name: 'Acme Inc' })
    expect(before).toMatchObject({ name: 'acme', suspended: false })
    expect(records.lookup.bySlug('acme')).toMatchObject({ name: 'Acme Inc', suspended: true })
    expect((await acme.audit()).map(({ action }) => action)).toEqual([
      'tenant.create',
      'tenant.rename',
      'tenant.suspend',
    ])
    await expect(updateTenant(records, acme.by, { name: 'a\nb' })).rejects.toMatchObject(refused('invalid-input'))
  })

  test('a domain is normalised, belongs to one tenant, and can pass to another', async () => {
    const { records, acme } = await startWithTenant(kind)
    const globex = await addTenant(records, 'globex')
    await addDomain(records, acme.by, 'Bücher.Example.')
    expect(await addDomain(records, acme.by, 'bücher.example')).toMatchObject({ domains: ['xn--bcher-kva.example'] })
    expect(records.lookup.byHostname('xn--bcher-kva.example')?.slug).toBe('acme')
    await expect(addDomain(records, globex.by, 'BÜCHER.example')).rejects.toMatchObject(refused('already-exists'))
    await expect(removeDomain(records, globex.by, 'bücher.example')).rejects.toMatchObject(refused('not-found'))
    await removeDomain(records, acme.by, 'bücher.example')
    expect(records.lookup.byHostname('xn--bcher-kva.example')).toBeUndefined()
    await addDomain(records, globex.by, 'bücher.example')
    expect(records.lookup.byHostname('xn--bcher-kva.example')?.slug).toBe('globex')
  })

  test("no domain is the console's, under the tenant domain, or anything but a domain", async () => {
    const { records, acme } = await startWithTenant(kind, { consoleHostname: 'admin.example' })
    const domains = ['ADMIN.example.', 'sites.test', 'globex.sites.test', 'a.b.sites.test', 'https://a.example']
    for (const domain of [...domains, 'a.example/b', '*.a.example', '192.0.2.1', 'shop', 'a..example', '']) {
      await expect(addDomain(records, acme.by, domain), domain).rejects.toMatchObject(refused('invalid-input'))
    }
  })

  test("a tenant's limits lie over the host's, also when those change", async () => {
    const { records, acme } = await startWithTenant(kind)
    await setLimits(records, acme.by, { fetches: 3 })
    await records.reconfigure({ points: [], limits: { fetches: 5, logLines: 7 } })
    expect(records.lookup.byId(acme.id)?.limits).toMatchObject({ fetches: 3, logLines: 7, hostCalls: 100 })
    await expect(setLimits(records, acme.by, { fetches: 0 })).rejects.toMatchObject(refused('invalid-input', 'fetches'))
    await expect(setLimits(records, acme.by, { cpuMS: 1 } as never)).rejects.toThrow('Did you mean "cpuMs"?')
  })

  test('the list is paged, and searched by slug, name and domain in any case', async () => {
    const { records, acme } = await startWithTenant(kind)
    await createTenant(records, 'root', { slug: 'b', name: 'Ärzte Über' })
    await createTenant(records, 'root', { slug: 'c', name: 'C' })
    await addDomain(records, acme.by, 'anvils.example')
    const slugs = async (query: object) => (await listTenants(records, query)).items.map(({ slug }) => slug)
    const first = await listTenants(records, { limit: 2 })
    expect(first.items).toMatchObject([
      { slug: 'acme', domains: ['anvils.example'] },
      { slug: 'b', domains: [] },
    ])
    expect(await slugs({ cursor: first.cursor })).toEqual(['c'])
    expect(await slugs({ search: 'ÄRZTE ü' })).toEqual(['b'])
    expect(await slugs({ search: 'Anvils' })).toEqual(['acme'])
    expect(await slugs({ ids: [acme.id] })).toEqual(['acme'])
    expect(await slugs({ ids: [] })).toEqual([])
  })

  test("a deleted tenant's slug gives a new tenant, and the platform's audit remembers", async () => {
    const { records, store, acme } = await startWithTenant(kind)
    await addDomain(records, acme.by, 'acme.example')
    await deleteTenant(records, acme.by)
    expect([records.lookup.bySlug('acme'), records.lookup.byHostname('acme.example')]).toEqual([undefined, undefined])
    await expect(getTenant(records, acme.id)).rejects.toMatchObject(refused('not-found'))
    expect((await listAudit(store.db, {})).items).toMatchObject([
      { action: 'tenant.delete', subject: 'acme', tenant: null },
    ])
    expect((await addTenant(records)).id).not.toBe(acme.id)
  })

  test('the audit is paged, searched, and held to one tenant', async () => {
    const { records, store, acme } = await startWithTenant(kind)
    await addTenant(records, 'globex')
    await addDomain(records, acme.by, 'acme.example')
    const first = await listAudit(store.db, { tenantId: acme.id, limit: 1 })
    expect(first.items).toMatchObject([{ action: 'domain.add', actor: 'ann@example.com', tenant: 'acme' }])
    const rest = await listAudit(store.db, { tenantId: acme.id, cursor: first.cursor ?? '' })
    expect(rest).toMatchObject({ items: [{ action: 'tenant.create' }], cursor: null })
    expect((await listAudit(store.db, { search: 'GLOB' })).items).toMatchObject([{ tenant: 'globex' }])
  })
})
