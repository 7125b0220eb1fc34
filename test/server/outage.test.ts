import { once } from 'node:events'
import { readFileSync, utimesSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { z } from 'zod'
import { defineRule } from '../../lib/points/index.js'
import { startServer } from '../../lib/server/start.js'
import { takeOrders } from '../api/fixtures.js'
import { fetchLocal } from '../support/http.js'
import { sampleConfig } from '../support/sample-config.js'
import { serve } from '../support/server.js'
import { testFolder, testPostgres } from '../support/store.js'

const seed = { tenants: [{ slug: 'acme', name: 'Acme' }] }
const tenant = 'acme'
const orderPlaced = sampleConfig.points.find(({ id }) => id === 'order.placed')
const PATIENT = { timeout: 60_000, interval: 100 }

async function started(env, { early = false, config = {} } = {}) {
  const site = await serve({ env: { STANDIN_LOG_LEVEL: 'silent', ...env }, config: { seed, ...config }, early })
  onTestFinished(site.close)
  return site
}

/** Stops PostgreSQL until the test starts it again, or ends. */
async function stopPostgres() {
  const postgres = await testPostgres()
  await postgres.stop()
  onTestFinished(postgres.restart)
  return postgres
}

/** The settings of a server that has run on a database of its own. */
async function afterOneRun(prepare) {
  const env = { DATABASE_URL: await (await testPostgres()).createDatabase(), STANDIN_DATA_DIR: testFolder() }
  const site = await started(env)
  await prepare(site)
  await site.close()
  return env
}

const statusOf = async (site, path, host = 'localhost') =>
  (await fetchLocal(site.url + path, { headers: { host } })).status

const lostLines = async (site) =>
  (await site.api('GET /tenants/{tenant}/logs', { tenant, query: { q: 'event-lost' } })).items

describe('a start while the database is down', () => {
  it('answers the probes truthfully, refuses the API, and joins by itself', async () => {
    const DATABASE_URL = await (await testPostgres()).createDatabase()
    const postgres = await stopPostgres()
    const site = await started({ DATABASE_URL }, { early: true })

    expect(await site.api('GET /live')).toEqual({ status: 'alive' })
    for (const route of ['GET /health', 'GET /tenants', 'GET /session']) {
      await expect(site.api(route)).rejects.toMatchObject({ code: 'store-unavailable' })
    }
    expect(await site.api('GET /metrics')).toContain('standin_store_up 0\n')
    expect(await statusOf(site, '/api/standin/v1/metrics')).toBe(503)
    expect(await statusOf(site, '/standin')).toBe(200)
    expect(await statusOf(site, '/api/standin/v1/live', '192.0.2.5')).toBe(200)
    expect(await statusOf(site, '/api/standin/v1/tenants', 'acme.localhost')).toBe(404)
    expect(await statusOf(site, '/api/standin/assets/a/b.css', 'acme.localhost')).toBe(503)
    expect(site.server.outage.remembers).toBe(false)
    const isClaim = (clue) => site.server.outage.claimOf(clue) !== undefined
    const possible = [{ hostname: 'a.localhost' }, { hostname: 'a.example' }, { ref: 'a' }, { ref: { externalId: 1 } }]
    const impossible = [{ hostname: 'localhost' }, { hostname: '192.0.2.5' }, { ref: 'a.b' }, { ref: {} }]
    expect([...possible, ...impossible].filter(isClaim)).toEqual(possible)

    await postgres.start()
    await site.server.joined
    expect(site.server.outage).toBeUndefined()
    expect(await site.api('GET /health')).toEqual({ status: 'ready' })
    expect(site.server.lookup.bySlug(tenant).name).toBe('Acme')
  })

  it('serves and closes without waiting for a database that never answers', async () => {
    const sockets = []
    const silent = createServer((socket) => sockets.push(socket)).listen(0, '127.0.0.1')
    await once(silent, 'listening')
    onTestFinished(() => void silent.close())
    const site = await started({ DATABASE_URL: `postgres://a@127.0.0.1:${silent.address().port}/a` }, { early: true })
    expect(await statusOf(site, '/api/standin/v1/health')).toBe(503)
    await site.close()
    for (const socket of sockets) socket.destroy()
    await site.server.joined
    expect(site.server.outage).toBeDefined()
  })

  it('remembers its tenants, unless the list is old, damaged or of another database', async () => {
    const env = await afterOneRun(async ({ api }) => {
      await api('PUT /tenants/{tenant}/domains/{domain}', { tenant, domain: 'shop.example' })
      await api('POST /tenants', { body: { slug: 'globex', name: 'Globex' } })
      await api('PATCH /tenants/{tenant}', { tenant: 'globex', body: { suspended: true } })
    })
    await stopPostgres()
    const recall = async (more = {}) => (await started({ ...env, ...more }, { early: true })).server.outage

    const outage = await recall()
    const remembered = (hostname) => outage.claimOf({ hostname }).remembered
    expect(remembered('shop.example')).toMatchObject({ slug: tenant, name: 'Acme', suspended: false })
    expect(remembered('globex.localhost')).toMatchObject({ suspended: true })
    expect(await recall({ DATABASE_URL: `${env.DATABASE_URL}_other` })).toMatchObject({ remembers: false })

    const file = join(env.STANDIN_DATA_DIR, 'tenants.json')
    const list = readFileSync(file, 'utf8')
    utimesSync(file, 0, new Date(Date.now() - 25 * 3_600_000))
    expect(await recall()).toMatchObject({ remembers: false })
    writeFileSync(file, list.slice(0, -5))
    expect(await recall()).toMatchObject({ remembers: false })
  })

  it('skips only the rules that may be skipped', async () => {
    const env = await afterOneRun(() => {})
    await stopPostgres()
    const { outage } = (await started(env, { early: true })).server
    const [acme, stranger] = [tenant, 'stranger'].map((ref) => outage.claimOf({ ref }))
    const rule = (more) => defineRule({ id: 'check', description: '', result: z.string(), onFailure: 'skip', ...more })
    const builtIn = ({ tenant }) => tenant.name

    expect(await acme.skipRules(rule({ builtIn }), {})).toEqual(['Acme'])
    expect(await stranger.skipRules(rule(), {})).toEqual([])
    expect(await stranger.skipRules(rule({ builtIn }), {})).toBeUndefined()
    expect(await acme.skipRules(rule({ onFailure: 'block' }), {})).toBeUndefined()
  })

  it('still refuses a mistake in the configuration at once', async () => {
    const env = { DATABASE_URL: await (await testPostgres()).createDatabase(), STANDIN_DATA_DIR: testFolder() }
    await stopPostgres()
    await expect(startServer({ points: [], allowedPrivateAddresses: ['intranet'] }, env)).rejects.toMatchObject({
      code: 'config-invalid',
      message: expect.stringContaining('"intranet"'),
    })
  })
})

describe('a lost event', () => {
  const emit = ({ server }, id) =>
    server.runtime.emit({ tenant: server.lookup.bySlug(tenant), visitorKey: null, preview: null }, orderPlaced, { id })

  it("shows in the metrics at once, and in the listener's log when the database is back", async () => {
    const site = await started({ DATABASE_URL: await (await testPostgres()).createDatabase() })
    await takeOrders(site, tenant, 'clerk', [])
    expect(await site.api('GET /metrics')).toContain('standin_lost_events_total{reason="store-unavailable"} 0\n')
    const postgres = await stopPostgres()
    for (const id of ['a', 'b']) await expect(emit(site, id)).rejects.toMatchObject({ code: 'store-unavailable' })
    expect(await site.api('GET /metrics')).toContain('standin_lost_events_total{reason="store-unavailable"} 2\n')

    await postgres.start()
    const message = expect.stringMatching(/^2 events "order.placed" were lost .* the database could not be reached/)
    await expect
      .poll(() => lostLines(site), PATIENT)
      .toMatchObject([{ level: 'error', code: 'event-lost', plugin: 'clerk', version: 1, message }])
  })

  it('is reported to its tenant although the server did not know any when it was lost', async () => {
    const env = await afterOneRun((site) => takeOrders(site, tenant, 'clerk', []))
    const postgres = await stopPostgres()
    const site = await started({ ...env, STANDIN_DATA_DIR: testFolder() }, { early: true })
    for (const hostname of ['acme.localhost', 'nobody.localhost']) {
      expect(() => site.server.outage.claimOf({ hostname }).loseEvent(orderPlaced, { id: 'a' })).toThrow('database')
    }
    await postgres.start()
    await site.server.joined
    expect(await lostLines(site)).toMatchObject([{ plugin: 'clerk', message: expect.stringMatching(/^An event /) }])
  })

  it('names the limit that cost it', async () => {
    const site = await started({}, { config: { limits: { queuedEvents: 1, eventBytes: 50 } } })
    await takeOrders(site, tenant, 'clerk', [])
    // Nothing is delivered for a suspended tenant, so its queue stays full.
    await site.api('PATCH /tenants/{tenant}', { tenant, body: { suspended: true } })
    await emit(site, 'stored')
    await expect(emit(site, 'one too many')).rejects.toMatchObject({ limit: 'queuedEvents' })
    await expect(emit(site, 'x'.repeat(50))).rejects.toMatchObject({ limit: 'eventBytes' })
    const named = (await lostLines(site)).map(({ message }) => /the limit (\w+)/.exec(message)[1])
    expect(named.sort()).toEqual(['eventBytes', 'queuedEvents'])
    expect(await site.api('GET /metrics')).toContain('standin_lost_events_total{reason="quota-exceeded"} 1\n')
  })
})
