import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createClient } from '../../lib/api/client.js'
import { definePage } from '../../lib/points/index.js'
import { pluginSource, takeOrders, upload } from '../api/fixtures.js'
import { fetchLocal } from '../support/http.js'
import { sampleConfig } from '../support/sample-config.js'
import { PASSWORD, type Site, serve } from '../support/server.js'
import { testFolder, testPostgres } from '../support/store.js'

const seed = { tenants: [{ slug: 'acme', name: 'Acme' }] }

async function started(options: Parameters<typeof serve>[0] = {}) {
  const site = await serve({ ...options, config: { seed, ...options.config } })
  onTestFinished(site.close)
  return site
}

const get = (site: Site, host: string, path: string, headers = {}) =>
  fetchLocal(site.url + path, { headers: { host, ...headers } })

/** The server's log, parsed. */
function captureLog() {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true)
  onTestFinished(() => write.mockRestore())
  return () => write.mock.calls.map(([line]) => JSON.parse(String(line)))
}

describe('hostnames', () => {
  const PATHS = ['/standin', '/api/standin/v1/setup', '/api/standin/v1/health', '/api/standin/v1/live']
  const statuses = (site: Site, host: string) =>
    Promise.all(PATHS.map(async (path) => (await get(site, host, path)).status))

  it('give the console to localhost and loopback addresses by default', async () => {
    const site = await started()
    for (const host of ['LOCALHOST:1', '127.0.0.1', '[::1]:3000']) {
      expect(await statuses(site, host)).toEqual([200, 200, 200, 200])
    }
    expect(await statuses(site, 'acme.localhost')).toEqual([404, 404, 404, 404])
  })

  it('give an IP address only the probes, and links the scheme and port of the request', async () => {
    const env = { STANDIN_CONSOLE_URL: 'https://admin.example', STANDIN_TENANT_DOMAIN: 'shops.example' }
    const site = await started({ env })
    expect(await statuses(site, 'admin.example')).toEqual([200, 200, 200, 200])
    for (const host of ['192.0.2.5:3000', '127.0.0.1']) expect(await statuses(site, host)).toEqual([404, 404, 200, 200])
    const proxied = { authorization: `Bearer ${site.adminToken}`, 'x-forwarded-host': 'admin.example:8443' }
    const tenant = await (await get(site, 'internal', '/api/standin/v1/tenants/acme', proxied)).json()
    expect(tenant.url).toBe('https://acme.shops.example:8443')
  })

  it('leave tenants by path under the base path', async () => {
    const site = await started({ config: { tenant: 'path' }, env: { STANDIN_BASE_PATH: '/shop' } })
    const { id, url } = await site.api('GET /tenants/{tenant}', { tenant: 'acme' })
    expect(url).toBe(`${site.url}/shop/acme`)
    const { manifest } = await upload(site.api, 'acme', pluginSource('styled', 'Hi', 'css: "h1 { color: teal }",'))
    const asset = site.server.assetUrl(id, manifest.style?.asset ?? '')
    expect(asset).toMatch(/^\/shop\/api\/standin\/assets\//)
    expect((await get(site, 'www.example', asset.slice('/shop'.length))).status).toBe(200)
  })
})

it('keeps its secrets, sessions and activations over a restart, and seeds only once', async () => {
  const env = { STANDIN_DATA_DIR: testFolder(), STANDIN_ADMIN_TOKEN: '' }
  const users = ['ada', 'bea'].map((name) => ({ email: `${name}@x.test`, password: PASSWORD, platformAdmin: true }))
  const options = { env, config: { seed: { ...seed, users } } }
  const first = await started(options)
  const token = readFileSync(join(first.dataDir, 'admin-token'), 'utf8').trim()
  const ada = await first.signIn('ada@x.test')
  await upload(ada, 'acme', pluginSource('hello'))
  await ada('PUT /tenants/{tenant}/points/{point}', {
    tenant: 'acme',
    point: 'login',
    body: { plugins: [{ name: 'hello' }] },
  })
  await ada('DELETE /users/{id}', { id: (await ada('GET /users')).items[1]?.id ?? '' })
  await first.close()

  const second = await started(options)
  expect(second.server.lookup.bySlug('acme')?.points.has('login')).toBe(true)
  expect((await second.client(token)('GET /users')).items).toMatchObject([{ email: 'ada@x.test' }])
  expect((await get(second, 'localhost', '/api/standin/v1/session', { cookie: ada.cookie() })).status).toBe(200)
})

it('accepts a short admin token, and warns without repeating it', async () => {
  const logged = captureLog()
  const site = await started({ env: { STANDIN_ADMIN_TOKEN: 'open sesame', STANDIN_LOG_LEVEL: 'warn' } })
  expect(await site.api('GET /session')).toMatchObject({ via: 'admin-token', platformAdmin: true })
  expect(logged()).toMatchObject([{ setting: 'STANDIN_ADMIN_TOKEN' }])
  expect(JSON.stringify(logged())).not.toContain('sesame')
})

it("keeps an error of the host's own code out of the answer", async () => {
  const logged = captureLog()
  const site = await started({ config: { consoleUser: () => Promise.reject(new Error('directory password')) } })
  const problem = await (await get(site, 'localhost', '/api/standin/v1/session')).text()
  expect(JSON.parse(problem)).toMatchObject({ status: 500, code: 'internal' })
  expect(problem).not.toContain('directory')
  expect(logged()).toMatchObject([{ err: { message: 'directory password' } }])
})

it('follows a new configuration', async () => {
  const { server, api } = await started()
  server.reconfigure({ points: [...sampleConfig.points, definePage({ id: 'help', route: '/help', description: '' })] })
  expect((await api('GET /tenants/{tenant}/site', { tenant: 'acme' })).points.at(-1)?.id).toBe('help')
  expect(server.config.points.at(-1)?.id).toBe('help')
})

it('gives metrics to their token, which opens nothing else, and names no tenant', async () => {
  const token = 'a-metrics-token-that-only-tests-use'
  const site = await started({ env: { STANDIN_METRICS_TOKEN: token } })
  await takeOrders(site, 'acme', 'clerk', ['one'])
  const scraper = createClient({ url: `http://192.0.2.5:${site.port}`, token, fetch: fetchLocal })
  await scraper('GET /metrics')
  const text = await scraper('GET /metrics')
  expect(text).toContain('standin_calls_total{kind="event",outcome="ok"} 1\n')
  expect(text).toContain('standin_api_request_seconds_count{route="POST /tenants/{tenant}/plugins",status="201"} 1\n')
  expect(text).not.toMatch(/acme|clerk/)
  await expect(site.client(token)('GET /tenants')).rejects.toMatchObject({ code: 'unauthenticated' })
})

describe('on PostgreSQL', () => {
  it('says so when two servers disagree about the secret', async () => {
    const DATABASE_URL = await (await testPostgres()).createDatabase()
    const logged = captureLog()
    const start = (letter: string) => started({ env: { DATABASE_URL, STANDIN_SECRET: letter.repeat(32) } })
    await Promise.all([start('a'), start('a')])
    expect(logged()).toEqual([])
    await start('b')
    expect(logged()).toMatchObject([{ setting: 'STANDIN_SECRET', msg: expect.stringContaining('same STANDIN_SECRET') }])
  })

  it('answers writes with 503 while the database is down, stays ready, and recovers', async () => {
    const postgres = await testPostgres()
    const site = await started({ env: { DATABASE_URL: await postgres.createDatabase(), STANDIN_LOG_LEVEL: 'silent' } })
    const create = () => site.api('POST /tenants', { body: { slug: 'globex', name: 'Globex' } })
    await postgres.stop()
    for (const write of [create, () => upload(site.api, 'acme', pluginSource('a')), () => site.signIn('a@x.test')]) {
      await expect(write()).rejects.toMatchObject({ code: 'store-unavailable' })
    }
    expect(await site.api('GET /health')).toEqual({ status: 'degraded' })
    await postgres.start()
    await expect.poll(() => site.api('GET /health'), { timeout: 30_000 }).toEqual({ status: 'ready' })
    expect(await create()).toMatchObject({ slug: 'globex' })
  })
})
