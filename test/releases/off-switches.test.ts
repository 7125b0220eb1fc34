import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { backup, restore } from '../../lib/backups/backup.js'
import { readSettings } from '../../lib/server/settings.js'
import { storeLocation } from '../../lib/store/open.js'
import { deliveries, schedules } from '../../lib/store/schema.js'
import { LISTENER_PLUGIN, pagePlugin, slotPlugin } from '../console/plugins.js'
import { fetchLocal } from '../support/http.js'
import { addShop, cluster, SOON, STRICT_RULE, shareFile, tenantAt } from '../support/platform.js'
import type { Site } from '../support/server.js'
import { openTestStore, STORE_KINDS, testFolder } from '../support/store.js'

const ORIGINAL = 'The original page'
const REASON = 'It leaks <addresses>'
const body = { reason: REASON }
const home = { tenant: 'acme', point: 'home' }
const welcome = { tenant: 'acme', name: 'welcome' }
const refusal = { code: 'switched-off', message: expect.stringContaining(REASON) }

const storeOf = (site: Site) => openTestStore(storeLocation(readSettings(site.env)))
const pointOf = ({ server }: Site, id: string) => server.config.points.find((point) => point.id === id)

function visitOf({ server }: Site, slug = 'acme') {
  return { tenant: server.lookup.bySlug(slug), visitorKey: null, preview: null, user: null, request: null, address: '' }
}

async function startWithShop(kind: 'sqlite' | 'postgres' = 'sqlite') {
  const start = await cluster(kind)
  const site = await start()
  const acme = await addShop(site, 'acme')
  await acme.upload(pagePlugin())
  await acme.activate('home', { name: 'welcome', version: 'latest' })
  return { start, site, api: site.api, acme }
}

describe.each(STORE_KINDS)('on %s', (kind) => {
  test('a point is off on every server, after a restart and in a backup, until it is switched on', async () => {
    const { start, site, api, acme } = await startWithShop(kind)
    const other = await start()
    const there = tenantAt(other, 'acme')
    expect(await there.visit()).toBe('Hello one')
    const [before, activated] = [other.server.lookup.bySlug('acme'), await acme.point()]

    const answer = await fetchLocal(`${site.url}/api/standin/v1/points/home/off`, {
      method: 'PUT',
      headers: { authorization: `Bearer ${site.adminToken}` },
    })
    expect(await answer.json()).toMatchObject({ off: { reason: null }, tenants: 1 })
    expect(await acme.visit()).toBe(ORIGINAL)
    await expect.poll(there.visit, SOON).toBe(ORIGINAL)
    expect(other.server.lookup.bySlug('acme')).not.toBe(before)
    expect(await tenantAt(await start(), 'acme').visit()).toBe(ORIGINAL)

    const [store, file] = [await storeOf(site), join(testFolder(), 'backup.db')]
    await backup(store, file)
    await other.api('DELETE /points/{point}/off', { point: 'home' })
    await expect.poll(acme.visit, SOON).toBe('Hello one')
    expect(await acme.point()).toEqual(activated)
    await restore(store, file, { replace: true })
    await expect.poll(there.visit, SOON).toBe(ORIGINAL)
    expect((await api('GET /switches')).items).toMatchObject([{ kind: 'point', name: 'home', tenant: null }])
  })

  test("a shared plugin is off for all who use it, and a tenant's switch holds for that tenant alone", async () => {
    const { start, site, api, acme } = await startWithShop(kind)
    const other = await start()
    await shareFile(site, pagePlugin({ mark: 'shared' }))
    for (const slug of ['globex', 'initech']) {
      await (await addShop(site, slug)).activate('home', { name: 'welcome', shared: true })
    }
    const pagesAt = (server: Site) => () =>
      Promise.all(['acme', 'globex', 'initech'].map((slug) => tenantAt(server, slug).visit()))

    expect(await api('PUT /shared/plugins/{name}/off', { name: 'welcome', body })).toMatchObject({ tenants: 2 })
    await shareFile(site, pagePlugin({ mark: 'newer' }))
    await expect.poll(pagesAt(other), SOON).toEqual(['Hello one', ORIGINAL, ORIGINAL])
    await expect(acme.activate('home', { name: 'welcome', shared: true })).rejects.toMatchObject(refusal)

    await api('PUT /tenants/{tenant}/plugins/{name}/off', { tenant: 'globex', name: 'shared:welcome', body })
    await api('PUT /tenants/{tenant}/plugins/{name}/off', { ...welcome, body })
    await api('DELETE /shared/plugins/{name}/off', { name: 'welcome' })
    await expect.poll(pagesAt(other), SOON).toEqual([ORIGINAL, ORIGINAL, 'Hello newer'])
    expect((await api('GET /switches')).items.map(({ tenant }) => tenant)).toEqual(['acme', 'globex'])
  })
})

describe.each([
  ['a point', '/points/{point}/off', { point: 'home' }],
  ["a tenant's plugin", '/tenants/{tenant}/plugins/{name}/off', welcome],
] as const)('while %s is off', (_what, path, target) => {
  test('nothing that was prepared before, and nothing that is asked for now, brings it back', async () => {
    const { site, api, acme } = await startWithShop()
    const developer = await site.addMember('acme', 'dev@acme.test', 'developer')
    await acme.upload(pagePlugin({ mark: 'two' }))
    const first = [{ name: 'welcome', version: 1 }]
    const preview = await api('POST /tenants/{tenant}/previews', { ...home, body: { point: 'home', plugins: first } })
    const saveDraft = (mark: string) =>
      api('POST /tenants/{tenant}/drafts', { ...home, query: { filename: 'a.tsx' }, body: pagePlugin({ mark }) })
    const linked = ({ token }: { token: string }) => acme.visit(`?standin-preview=${token}`)
    expect([await linked(preview), await linked((await saveDraft('draft')).preview)]).toEqual([
      'Hello one',
      'Hello draft',
    ])
    await api('PUT /tenants/{tenant}/points/{point}/rollout', { ...home, body: { plugins: first, percent: 50 } })
    const scheduled = { plugins: [{ name: 'welcome', version: 'latest' as const }], at: '2100-01-01T00:00:00Z' }
    await api('POST /tenants/{tenant}/points/{point}/schedules', { ...home, body: scheduled })
    const begun = visitOf(site)

    await api(`PUT ${path}`, { ...target, body })
    expect((await developer('GET /tenants/{tenant}/points/{point}', home)).plugins).toMatchObject([{ off: body }])
    for (const change of [
      () => acme.activate('home', ...first),
      () => api('PUT /tenants/{tenant}/points/{point}/rollout', { ...home, body: { plugins: first, percent: 9 } }),
      () => api('POST /tenants/{tenant}/points/{point}/rollout/promote', home),
      () => api('POST /tenants/{tenant}/points/{point}/schedules', { ...home, body: { ...scheduled, plugins: first } }),
      () => api('POST /tenants/{tenant}/previews', { ...home, body: { point: 'home', plugins: first } }),
    ]) {
      await expect(change()).rejects.toMatchObject(refusal)
    }
    await api('PATCH /tenants/{tenant}/points/{point}/rollout', { ...home, body: { percent: 100 } })
    const seen = [await acme.visit(), await linked(preview), await linked((await saveDraft('again')).preview)]
    expect(seen).toEqual([ORIGINAL, ORIGINAL, ORIGINAL])

    const [plugin] = site.server.runtime.select(begun, 'home')
    const acted = await site.server.runtime.act(begun, pointOf(site, 'home'), plugin, {})
    expect(acted).toMatchObject({ type: 'failed', error: { code: 'switched-off' } })

    await (await storeOf(site)).db.update(schedules).set({ at: 1 })
    await expect.poll(acme.point, SOON).toMatchObject({ schedules: [], rollout: null })
    await expect(api('POST /tenants/{tenant}/points/{point}/rollback', home)).rejects.toMatchObject(refusal)
    mkdirSync(join(site.env.STANDIN_PLUGIN_DIR, 'acme'), { recursive: true })
    writeFileSync(join(site.env.STANDIN_PLUGIN_DIR, 'acme/welcome.tsx'), pagePlugin({ mark: 'dropped' }))
    await expect.poll(acme.point, SOON).toMatchObject({ plugins: [{ version: 3 }] })
    expect(await acme.visit()).toBe(ORIGINAL)

    await api(`DELETE ${path}`, target)
    expect([await acme.visit(), await linked(preview)]).toEqual(['Hello dropped', 'Hello one'])
  })
})

test("a tenant's other plugins go on, and deleting the plugin does not lift its switch", async () => {
  const { site, api, acme } = await startWithShop()
  const shown = () => site.server.runtime.select(visitOf(site), 'site.banner').map(({ name }) => name)
  for (const name of ['sale', 'hours']) await acme.upload(slotPlugin(name))
  await acme.activate('site.banner', { name: 'sale' }, { name: 'hours' })
  const sale = { tenant: 'acme', name: 'sale' }
  await api('PUT /tenants/{tenant}/plugins/{name}/off', { ...sale, body })
  await acme.activate('site.banner', { name: 'hours' }, { name: 'sale' })
  expect([shown(), await acme.visit()]).toEqual([['hours'], 'Hello one'])

  await acme.activate('site.banner', { name: 'hours' })
  await api('DELETE /tenants/{tenant}/plugins/{name}', sale)
  await acme.upload(slotPlugin('sale'))
  await expect(acme.activate('site.banner', { name: 'sale' })).rejects.toMatchObject(refusal)
})

test('a blocking rule says first what being off means, and is then skipped', async () => {
  const { site, api, acme } = await startWithShop()
  await acme.upload(STRICT_RULE)
  await acme.activate('checkout.validate', { name: 'strict' })
  const begun = visitOf(site)
  const check = (visit = visitOf(site)) =>
    site.server.runtime.runRules(visit, pointOf(site, 'checkout.validate'), { phone: '' })
  const warning = { blockingRules: ['checkout.validate'], consequences: [expect.stringContaining('unchecked')] }
  const strict = { tenant: 'acme', name: 'strict' }
  expect(await api('GET /points/{point}/off', { point: 'checkout.validate' })).toMatchObject({ off: null, ...warning })
  expect(await api('GET /tenants/{tenant}/plugins/{name}/off', strict)).toMatchObject({ off: null, ...warning })
  expect(await api('GET /tenants/{tenant}/plugins/{name}/off', welcome)).toMatchObject({ blockingRules: [] })
  expect(await check()).toEqual([{ errors: ['No'] }])
  expect(await api('PUT /points/{point}/off', { point: 'checkout.validate' })).toMatchObject(warning)
  expect([await check(), await check(begun)]).toEqual([[], []])
})

test('events that were queued wait for the switch, and new ones are not kept', async () => {
  const { site, api, acme } = await startWithShop()
  const { runtime, lookup } = site.server
  await acme.upload(LISTENER_PLUGIN)
  await acme.activate('order.placed', { name: 'ledger', grant: ['storage', 'events'] })
  const tenantId = lookup.bySlug('acme').id
  const waiting = async () => (await runtime.deliveries.list(tenantId, {})).items
  const stored = async () => (await runtime.storage.list(tenantId, { plugin: 'ledger', collection: 'orders' })).items
  const begun = visitOf(site)
  await api('PUT /points/{point}/off', { point: 'order.placed' })
  await runtime.emit(begun, pointOf(site, 'order.placed'), { id: 'before' })
  await runtime.emit(visitOf(site), pointOf(site, 'order.placed'), { id: 'during' })
  await expect.poll(waiting, SOON).toMatchObject([{ state: 'pending', attempts: 0, error: { code: 'switched-off' } }])
  expect(await stored()).toEqual([])
  await api('DELETE /points/{point}/off', { point: 'order.placed' })
  await (await storeOf(site)).db.update(deliveries).set({ dueAt: 1 })
  await expect.poll(stored, SOON).toMatchObject([{ id: 'before' }])
})

test('a mistyped name is refused, and each real change is audited once', async () => {
  const { api } = await startWithShop()
  await expect(api('PUT /points/{point}/off', { point: 'hom' })).rejects.toThrow('Did you mean "home"?')
  for (const mistyped of [
    () => api('PUT /shared/plugins/{name}/off', { name: 'welcome' }),
    () => api('PUT /tenants/{tenant}/plugins/{name}/off', { tenant: 'acme', name: 'welcom' }),
    () => api('DELETE /points/{point}/off', { point: 'hom' }),
  ]) {
    await expect(mistyped()).rejects.toMatchObject({ code: 'not-found' })
  }
  for (const reason of ['First', undefined, 'First', 'Second']) {
    await api('PUT /points/{point}/off', { point: 'Home', body: { reason } })
  }
  for (const _twice of [1, 2]) await api('DELETE /points/{point}/off', { point: 'home' })
  const { items } = await api('GET /audit', { query: { q: 'point.o' } })
  expect(items.map(({ action, details }) => `${action} ${details.reason}`)).toEqual([
    'point.on Second',
    'point.off Second',
    'point.off First',
  ])
})
