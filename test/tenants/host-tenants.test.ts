import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { describe, expect, test } from 'vitest'
import { backup, restore } from '../../lib/backups/backup.js'
import { exportTenant } from '../../lib/backups/export-tenant.js'
import { importTenant } from '../../lib/backups/import-tenant.js'
import { watchDropFolder } from '../../lib/drop-folder/watch.js'
import { createHostTenants } from '../../lib/tenants/host/host-tenants.js'
import { listTenants } from '../../lib/tenants/read.js'
import { addDomain } from '../../lib/tenants/write.js'
import { listPlugins } from '../../lib/versions/list.js'
import { fillTenant } from '../support/fill-tenant.js'
import { actIn, addTenant, dump, HOSTNAMES, pluginSource, refused, SECRET, startRecords } from '../support/records.js'
import { STORE_KINDS, testFolder, testLocation } from '../support/store.js'

async function start(where) {
  const server = await startRecords(where)
  const { save, sync, remove } = createHostTenants(server.records)
  return {
    ...server,
    lookup: server.records.lookup,
    remove,
    save: (tenant, options = {}) => save(tenant, options),
    sync: (list, options = {}) => sync(list, options),
    /** Saves a tenant, and gives it a live plugin. */
    async saveWithPlugin(tenant) {
      const shop = actIn(server.records, (await save(tenant, {})).id)
      await shop.upload()
      await shop.activate('home', { name: 'hello' })
      return shop
    },
  }
}

/** The tables in which a tenant has rows. */
async function tablesOf(store, id) {
  const tables = Object.entries(await dump(store))
  return tables.filter(([, rows]) => rows.some(({ tenantId }) => tenantId === id)).map(([name]) => name)
}

describe.each(STORE_KINDS)('on %s', (kind) => {
  test('a tenant is created, changed and removed under the id that the host gives it', async () => {
    const { save, remove, lookup, records } = await start(kind)
    const made = await save({ externalId: 42, slug: 'Acme', name: 'Acme', domains: ['Shop.Example'] })
    expect(made).toEqual({ id: made.id, externalId: '42', slug: 'acme', name: 'Acme' })
    for (const externalId of [42, 42n, '42']) expect(lookup.find({ externalId })?.id).toBe(made.id)
    for (const externalId of [null, undefined, '', 'acme']) expect(lookup.find({ externalId })).toBeUndefined()

    expect(await save({ externalId: '42', suspended: true, name: null })).toEqual(made)
    expect(lookup.byHostname('shop.example')).toMatchObject({ slug: 'acme', suspended: true })
    await save({ externalId: 42n, name: 'Acme Tea', domains: ['tea.example'], suspended: false })
    expect(lookup.byHostname('shop.example')).toBeUndefined()
    expect(lookup.byHostname('tea.example')).toMatchObject({ name: 'Acme Tea', suspended: false })
    for (const search of ['42', 'tea.example']) expect((await listTenants(records, { search })).items).toHaveLength(1)
    expect((await actIn(records, made.id).audit()).map(({ actor, action }) => `${actor} ${action}`)).toEqual(
      ['tenant.create', 'tenant.suspend', 'tenant.rename', 'tenant.reinstate', 'domain.remove', 'domain.add'].map(
        (action) => `host ${action}`,
      ),
    )

    expect([await remove(42), await remove(42)]).toEqual([true, false])
    expect(lookup.find({ externalId: 42 })).toBeUndefined()
  })

  test('a tenant keeps its plugins under a new slug, and two can swap theirs', async () => {
    const { save, sync, saveWithPlugin, lookup } = await start(kind)
    const acme = await saveWithPlugin({ externalId: 1, slug: 'acme' })
    await save({ externalId: 1, slug: 'apex' })
    expect([lookup.bySlug('acme'), lookup.bySlug('apex')?.id]).toEqual([undefined, acme.id])
    const other = await save({ externalId: 2, slug: 'acme' })
    const swapped = [
      { externalId: 1, slug: 'acme' },
      { externalId: 2, slug: 'apex' },
    ]
    expect(await sync(swapped)).toMatchObject({ updated: 2, refused: [] })
    expect([lookup.bySlug('acme')?.id, lookup.bySlug('apex')?.id]).toEqual([acme.id, other.id])
    expect(await acme.render()).toContain('Hello')
  })

  test.each(['removed', 'renamed', 'forgotten'])(
    'a reused name inherits nothing from a tenant that was %s',
    async (fate) => {
      const { save, remove, records, store, lookup, clock } = await start(kind)
      const former = await fillTenant(records)
      await save({ externalId: 'org_1', slug: 'acme' }, { adopt: true })
      const had = await tablesOf(store, former.id)
      expect(had).toEqual(expect.arrayContaining(['activations', 'documents', 'members', 'previews']))
      const folder = testFolder()
      mkdirSync(join(folder, 'acme'))
      writeFileSync(join(folder, 'acme/left.tsx'), pluginSource({ name: 'left' }))
      clock.ahead = 1000

      if (fate === 'removed') await remove('org_1')
      if (fate === 'renamed') await save({ externalId: 'org_1', slug: 'apex' })
      const { id } = await save({ externalId: 'org_2', slug: 'acme', domains: ['acme.example'] })
      await (await watchDropFolder(records, folder)).close()

      expect([lookup.byHostname('acme.sites.test')?.id, lookup.byHostname('acme.example')?.id]).toEqual([id, id])
      expect((await tablesOf(store, id)).sort()).toEqual(['audit', 'domains'])
      expect((await listPlugins(records, id, {})).items).toEqual([])
      expect(await tablesOf(store, former.id)).toEqual(
        fate === 'removed' ? [] : had.filter((name) => name !== 'domains'),
      )
    },
  )

  test('a tenant without an id is taken over only when the host says so', async () => {
    const { save, sync, records, store, lookup } = await start(kind)
    const acme = await addTenant(records)
    await addDomain(records, acme.by, 'shop.example')
    await acme.upload()
    await acme.activate('home', { name: 'hello' })
    await save({ externalId: 2, slug: 'globex' })
    const before = await dump(store)
    await expect(save({ externalId: 1, slug: 'acme' })).rejects.toMatchObject(refused('already-exists', 'adopt: true'))
    for (const claim of [{ slug: 'acme' }, { name: 'Globex', domains: ['shop.example'] }]) {
      await expect(save({ externalId: 2, ...claim }, { adopt: true })).rejects.toMatchObject(refused('already-exists'))
    }
    expect(await dump(store)).toEqual(before)

    const list = [{ externalId: 1, slug: 'acme', domains: ['shop.example'] }]
    expect(await sync(list, { adopt: true })).toMatchObject({ created: 0, updated: 1, refused: [] })
    expect(lookup.find({ externalId: 1 })?.id).toBe(acme.id)
    expect(await acme.render()).toContain('Hello')
    expect((await save({ externalId: 3, slug: 'acme' }, { adopt: true })).id).not.toBe(acme.id)
  })

  test('5,000 tenants come in at once, and a second sync changes nothing', async () => {
    const { sync, lookup, store } = await start(kind)
    const list = Array.from({ length: 5000 }, (_, n) => ({
      externalId: [n, `0b9f3c1e-7d42-4a55-9c10-${String(n).padStart(12, '0')}`, `org_2AbC${n}`][n % 3],
      name: ['Müller & Söhne', '株式会社', `Shop\n${n}`][n % 3],
      ...(n % 2 && { slug: `shop-${n}`, domains: [`shop-${n}.example`] }),
    }))
    expect(await sync(list)).toEqual({ created: 5000, updated: 0, unchanged: 0, refused: [], unlisted: [] })
    expect(new Set(list.map(({ externalId }) => lookup.find({ externalId })?.slug)).size).toBe(5000)
    expect(lookup.find({ externalId: 0 })?.slug).toMatch(/^muller-sohne-[\da-f]{8}$/)
    expect(lookup.byHostname('shop-5.example')).toMatchObject({ externalId: 'org_2AbC5', name: 'Shop 5' })
    const before = await dump(store)
    expect(await sync(list.slice(1))).toEqual({ created: 0, updated: 0, unchanged: 4999, refused: [], unlisted: ['0'] })
    expect(await dump(store)).toEqual(before)
  })

  test('a sync reports the tenants that it cannot take, and takes the rest', async () => {
    const { sync, save, records, lookup } = await start(kind)
    await addTenant(records, 'unlinked')
    const holder = await save({ externalId: 'holder', slug: 'acme' })
    const bad = [
      [{ externalId: 1, slug: 'a_b' }, 'leave the slug out'],
      [{ externalId: 2, slug: 'api' }, 'reserved'],
      [{ externalId: 3, slug: '\u212Aey' }, 'cannot be a slug'],
      [{ externalId: 4, domains: ['*.example'] }, 'not a domain'],
      [{ externalId: 5, domains: 'a.example' }, 'not a list'],
      [{ externalId: 6, suspended: 'no' }, 'Give a boolean'],
      [{ externalId: 2 ** 60 }, 'cannot be an externalId'],
      [{ id: 7 }, 'undefined cannot be an externalId'],
      [null, 'not a tenant'],
      [{ externalId: 'first' }, 'twice'],
      [{ externalId: 8, slug: 'ACME' }, 'gives "acme" to the tenant "holder"'],
      [{ externalId: 9, slug: 'unlinked' }, 'adopt'],
    ]
    const report = await sync([
      { externalId: 'first' },
      ...bad.map(([tenant]) => tenant),
      { externalId: 'holder', slug: 'acme' },
      { externalId: 'last' },
    ])
    expect(report).toMatchObject({ created: 2, updated: 0, unchanged: 1, unlisted: [] })
    expect(report.refused).toMatchObject(
      bad.map(([tenant, why]) => ({ tenant, message: expect.stringContaining(why) })),
    )
    expect(lookup.bySlug('acme')?.id).toBe(holder.id)
  })

  test('two servers that sync at once make each tenant once', async () => {
    const location = await testLocation(kind)
    const servers = [await start(location), await start(location)]
    const list = Array.from({ length: 600 }, (_, externalId) => ({ externalId, slug: `shop-${externalId}` }))
    const [one, two] = await Promise.all(servers.map(({ sync }) => sync(list)))
    expect([one.created + two.created, one.unchanged + two.unchanged]).toEqual([600, 600])
    for (const { lookup } of servers) expect(lookup.find({ externalId: 599 })?.slug).toBe('shop-599')
  })

  test("backups and exports carry the host's id, and a copy does not take it", async () => {
    const source = await start(kind)
    const acme = await source.saveWithPlugin({ externalId: 'org_1', slug: 'acme' })
    const file = join(testFolder(), 'backup.db')
    await backup(source.store, file)
    const restored = await start(kind)
    await restore(restored.store, file)
    expect(restored.lookup.find({ externalId: 'org_1' })?.id).toBe(acme.id)

    const output = new PassThrough()
    const [exported] = await Promise.all([text(output), exportTenant(source.store, 'acme', output)])
    const importInto = ({ store }, slug?) =>
      importTenant(store, Readable.from([exported]), { secret: SECRET, ...HOSTNAMES, slug })
    expect(await importInto(source, 'copy')).not.toHaveProperty('externalId')
    const target = await start(kind)
    await target.save({ externalId: 'org_1', slug: 'empty' })
    await expect(importInto(target)).rejects.toMatchObject(refused('already-exists', '"empty"'))
    await target.remove('org_1')
    await importInto(target)
    expect(target.lookup.find({ externalId: 'org_1' })?.id).toBe(acme.id)
  })
})
