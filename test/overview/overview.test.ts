import { describe, expect, test } from 'vitest'
import { pagePlugin, slotPlugin } from '../console/plugins.js'
import { addShop, cluster, SOON, STRICT_RULE, shareFile, tenantAt } from '../support/platform.js'
import { STORE_KINDS } from '../support/store.js'

/** Three tenants on one shared page, of which one is failing and one suspended, and one with plugins of its own. */
async function startPlatform(kind: 'sqlite' | 'postgres') {
  const start = await cluster(kind)
  const site = await start()
  await shareFile(site, pagePlugin())
  for (const slug of ['calm', 'shaky', 'broken']) {
    await (await addShop(site, slug)).activate('home', { name: 'welcome', shared: true })
  }
  await addShop(site, 'idle')
  const own = await addShop(site, 'own', 'Café Noir')
  for (const source of [pagePlugin({ mark: 'own' }), slotPlugin('sale'), slotPlugin('hours'), STRICT_RULE]) {
    await own.upload(source)
  }
  await own.activate('home', { name: 'welcome' })
  await own.activate('site.banner', { name: 'sale' }, { name: 'hours' })
  await own.activate('checkout.validate', { name: 'strict' })
  // The figures are read before the calls, which must show all the same.
  await site.api('GET /activations')
  await own.visit()
  await tenantAt(site, 'shaky').fail(2)
  await tenantAt(site, 'broken').fail(5)
  async function list(query = {}, { api } = site) {
    const { items } = await api('GET /activations', { query })
    return items.map(({ tenant, plugin, state }) => `${tenant} ${plugin} ${state}`)
  }
  return { start, site, api: site.api, own, list }
}

describe.each(STORE_KINDS)('on %s', (kind) => {
  test('the overview filters, sorts and counts, on every server', async () => {
    const { start, site, api, list } = await startPlatform(kind)
    const troubled = ['broken welcome suspended', 'shaky welcome failing']
    expect(await list({ state: 'failing,suspended' })).toEqual(troubled)
    expect(await list({ sort: 'requests', limit: 3 })).toEqual([...troubled, 'own welcome healthy'])
    expect(await list({ point: 'Site.Banner', sort: 'plugin', order: 'desc' })).toEqual([
      'own sale healthy',
      'own hours healthy',
    ])
    expect(await list({ plugin: 'welcome', shared: 'false' })).toEqual(['own welcome healthy'])
    expect(await list({ q: 'CAFÉ', point: 'home' })).toEqual(['own welcome healthy'])
    expect(await list({ tenant: 'nobody' })).toEqual([])
    expect(await api('GET /activations', { query: { point: 'home', state: 'suspended' } })).toMatchObject({
      items: [{ shared: true, version: 1, requests: 5, failures: 5, reason: expect.stringContaining('kettle') }],
      cursor: null,
      total: 1,
      counts: { healthy: 2, failing: 1, suspended: 1, off: 0 },
    })
    for (const query of [{ state: 'sad' }, { cursor: 'abc' }, { sort: 'size' }]) {
      await expect(list(query)).rejects.toMatchObject({ code: 'invalid-input' })
    }

    const summary = await api('GET /activations/summary')
    expect(summary).toMatchObject({ tenants: 4, counts: { healthy: 5, failing: 1, suspended: 1, off: 0 } })
    expect(summary.points.filter(({ tenants }) => tenants).map(({ id, tenants }) => `${id} ${tenants}`)).toEqual([
      'home 4',
      'site.banner 1',
      'checkout.validate 1',
    ])
    expect(summary.busiest).toMatchObject([
      { plugin: 'welcome', tenant: null, requests: 7, failures: 7 },
      { plugin: 'welcome', tenant: 'own', requests: 1 },
    ])
    expect(summary.slowest[0].p95).toBeGreaterThanOrEqual(summary.slowest[1].p95)
    const { items } = await api('GET /tenants')
    expect(items.map(({ slug, health }) => `${slug} ${Object.values(health).join('')}`)).toEqual([
      'broken 1000',
      'calm 0001',
      'idle 0000',
      'own 0004',
      'shaky 0100',
    ])

    await site.server.runtime.flush()
    const other = await start()
    await expect.poll(() => list({ state: 'failing,suspended' }, other), SOON).toEqual(troubled)
    expect((await other.api('GET /activations/summary')).busiest).toEqual(summary.busiest)
  })

  test('an action on a selection is done for each item that allows it', async () => {
    const { api, own, list } = await startPlatform(kind)
    const act = async (action, query, more = []) => {
      const { items } = await api('GET /activations', { query })
      return api('POST /activations/actions', { body: { action, reason: 'Too slow', items: [...more, ...items] } })
    }
    expect(await act('resume', { state: 'suspended' })).toEqual({ done: 1, failed: [] })
    const gone = { tenant: 'gone', point: 'home', plugin: 'welcome' }
    expect(await act('off', { state: 'failing' }, [gone])).toMatchObject({
      done: 2,
      failed: [{ ...gone, code: 'not-found' }],
    })
    expect(await list({ state: 'off' })).toEqual(['broken welcome off', 'shaky welcome off'])

    await api('PUT /points/{point}/off', { point: 'site.banner' })
    const held = { plugin: expect.any(String), code: 'switched-off' }
    expect(await act('on', { state: 'off' })).toMatchObject({ done: 2, failed: [held, held] })
    expect(await act('deactivate', { plugin: 'sale' })).toEqual({ done: 1, failed: [] })
    expect(await list({ state: 'off' })).toEqual(['own hours off'])
    expect((await own.point('site.banner')).previous).toHaveLength(2)
  })
})
