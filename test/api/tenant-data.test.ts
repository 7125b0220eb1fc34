import { afterAll, expect, it } from 'vitest'
import { pathOf } from '../../lib/api/client.js'
import { scan } from '../../lib/store/scans.js'
import { fetchLocal } from '../support/http.js'
import { serve } from '../support/server.js'
import { addFailedDelivery, pluginSource, takeOrders, upload } from './fixtures.js'

const site = await serve()
const { api, server } = site
const tenant = 'acme'
const acme = await api('POST /tenants', { body: { slug: tenant, name: 'Acme' } })
const globex = await api('POST /tenants', { body: { slug: 'globex', name: 'Globex' } })
afterAll(site.close)

it('offers a source as a download under its own name', async () => {
  const source = pluginSource('cafe', 'Café')
  await api('POST /tenants/{tenant}/plugins', { tenant, query: { filename: 'Café "2".tsx' }, body: source })
  const path = pathOf('GET /tenants/{tenant}/plugins/{name}/versions/{version}/source', {
    tenant,
    name: 'cafe',
    version: 'latest',
  })
  const response = await fetchLocal(site.url + path, { headers: { authorization: `Bearer ${site.adminToken}` } })
  expect(await response.text()).toBe(source)
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'text/plain; charset=utf-8',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  })
  const [, name = ''] = /^attachment; .*UTF-8''(.*)$/.exec(response.headers.get('content-disposition') ?? '') ?? []
  expect(decodeURIComponent(name)).toBe('Café "2".tsx')
})

it("serves an asset on its tenant's hostnames only", async () => {
  const { manifest } = await upload(api, tenant, pluginSource('styled', 'Hi', 'css: "h1 { color: teal }",'))
  await api('PUT /tenants/{tenant}/domains/{domain}', { tenant, domain: 'shop.example' })
  const get = (host: string, owner = acme.id) =>
    fetchLocal(`http://${host}:${site.port}${server.assetUrl(owner, manifest.style?.asset ?? '')}`)
  const response = await get('acme.localhost')
  expect(await response.text()).toContain('teal')
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'cache-control': 'public, max-age=31536000, immutable',
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringMatching(/^default-src 'none';.* sandbox$/),
  })
  const others = [get('shop.example'), get('globex.localhost'), get('globex.localhost', globex.id), get('localhost')]
  expect((await Promise.all(others)).map(({ status }) => status)).toEqual([200, 404, 404, 404])
})

it('shows what is live, what is held back and which secrets are set, but no secret', async () => {
  const settings = 'settings: { key: { type: "string", secret: true }, title: { type: "string", default: "" } },'
  await upload(api, tenant, pluginSource('keyed', 'One', settings))
  const plugins = [{ name: 'keyed', version: 'latest' as const, settings: { key: 'hunter2', title: 'Hi' } }]
  await api('PUT /tenants/{tenant}/points/{point}', { tenant, point: 'login', body: { plugins } })
  await upload(api, tenant, pluginSource('keyed', 'Two', `${settings} capabilities: ['storage'],`))
  const { items } = await api('GET /tenants/{tenant}/points', { tenant, query: { q: 'login' } })
  expect(items[0]?.plugins).toMatchObject([
    { version: 1, settings: { title: 'Hi' }, secrets: ['key'], heldBack: { version: 2 }, health: { state: 'healthy' } },
  ])
  expect(JSON.stringify([items, await api('GET /audit')])).not.toContain('hunter2')
})

it('links a preview and a draft to the page, for that tenant only', async () => {
  const body = { point: 'login', plugins: [{ name: 'cafe' }], path: '/login?next=%2F' }
  const link = await api('POST /tenants/{tenant}/previews', { tenant, body })
  expect(link.url).toBe(`${acme.url}/login?next=%2F&standin-preview=${link.token}`)
  expect((await server.openPreview(acme.id, link.token))?.points.get('login')).toMatchObject([{ name: 'cafe' }])
  expect(await server.openPreview(globex.id, link.token)).toBeNull()

  const draft = { tenant, query: { filename: 'a.tsx' }, body: pluginSource('sketch') }
  const { preview } = await api('POST /tenants/{tenant}/drafts', draft)
  expect(preview.url).toBe(`${acme.url}/login?standin-preview=${preview.token}`)
  expect((await api('GET /tenants/{tenant}/plugins', { tenant, query: { q: 'sketch' } })).items).toEqual([])
})

it('follows the logs, and browses and exports storage', async () => {
  await takeOrders(site, tenant, 'clerk', ['first'])
  const { tail } = await api('GET /tenants/{tenant}/logs', { tenant })
  await takeOrders(site, tenant, 'second-clerk', ['second', 'third'])
  const { items } = await api('GET /tenants/{tenant}/logs', { tenant, query: { after: tail } })
  expect(items.map(({ message }) => message)).toEqual(['took second', 'took third'])

  const page = await api('GET /tenants/{tenant}/storage', { tenant, query: { limit: 1 } })
  const rest = await api('GET /tenants/{tenant}/storage', { tenant, query: { cursor: page.cursor ?? '' } })
  expect([...page.items, ...rest.items]).toMatchObject([{ plugin: 'clerk' }, { plugin: 'second-clerk', documents: 2 }])
  const lines = (await api('GET /tenants/{tenant}/storage/export', { tenant })).trimEnd().split('\n')
  expect(lines.map((line) => JSON.parse(line).id)).toEqual(['first', 'second', 'third'])
  expect(await api('GET /tenants/{tenant}/storage/export', { tenant, query: { collection: 'none' } })).toBe('')
})

it('replays a failed delivery', async () => {
  const id = await addFailedDelivery(site, tenant, 'second-clerk')
  expect((await api('GET /tenants/{tenant}/failed-deliveries', { tenant })).items).toMatchObject([
    { id, error: 'No luck' },
  ])
  await api('POST /tenants/{tenant}/failed-deliveries/{id}/replay', { tenant, id })
  const collection = { tenant, name: 'second-clerk', collection: 'orders', query: { q: 'lost' } }
  const stored = async () => (await api('GET /tenants/{tenant}/storage/{name}/{collection}', collection)).items
  await expect.poll(stored, { timeout: 30_000 }).toEqual([{ id: 'lost', value: { id: 'lost' } }])
})

it("lets a suspended tenant's people look, but not change plugins", async () => {
  const admin = await site.addMember('globex', 'admin@globex.test', 'admin')
  await api('PATCH /tenants/{tenant}', { tenant: 'globex', body: { suspended: true } })
  expect(await admin('GET /tenants/{tenant}', { tenant: 'globex' })).toMatchObject({ suspended: true })
  await expect(upload(admin, 'globex', pluginSource('late'))).rejects.toMatchObject({ code: 'forbidden' })
})

it("runs a tenant's searches one at a time, and another tenant's beside them", async () => {
  const query = { q: 'needle' }
  const searches = (tenant: string) => [
    api('GET /tenants/{tenant}/logs', { tenant, query }),
    api('GET /tenants/{tenant}/audit', { tenant, query }),
    api('GET /tenants/{tenant}/stats', { tenant }),
    api('GET /tenants/{tenant}/failed-deliveries', { tenant }),
    api('GET /tenants/{tenant}/storage', { tenant }),
    api('GET /tenants/{tenant}/storage/{name}/{collection}', { tenant, name: 'a', collection: 'b', query }),
  ]
  let answered = 0
  let waiting: Promise<unknown>[] = []
  await scan(acme.id, async () => {
    waiting = searches(tenant).map((search) => search.then(() => answered++))
    for (const _round of [1, 2]) await Promise.all(searches('globex'))
    expect(answered).toBe(0)
  })
  await Promise.all(waiting)
  expect(answered).toBe(6)
})
