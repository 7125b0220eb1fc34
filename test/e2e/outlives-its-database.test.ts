import { once } from 'node:events'
import { copyFileSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { shown } from '../support/e2e.js'
import { freePort } from '../support/free-port.js'
import { NEXT, pluginSource, startHost } from '../support/host.js'
import { mustRun, run } from '../support/packed.js'
import { testFolder, testPostgres } from '../support/store.js'

/** It has a guarded point, a rule of each kind and an event, and calls them with and without a tenant's request. */
const cwd = 'test/hosts/calling'
const standalone = resolve(cwd, '.next/standalone', cwd, 'server.cjs')
const PATIENT = { timeout: 60_000, interval: 100 }

let host: Awaited<ReturnType<typeof startHost>>
let shop: ReturnType<typeof host.tenant>

beforeAll(async () => {
  // The pages that an earlier run has left in Next's cache must not answer.
  rmSync(join(cwd, '.next'), { recursive: true, force: true })
  await mustRun(cwd, [process.execPath, NEXT, 'build'])
  // This host has no package.json, so Next writes CommonJS, where that of the checkout asks for modules.
  copyFileSync(standalone.replace(/cjs$/, 'js'), standalone)
  const env = { DATABASE_URL: await (await testPostgres()).createDatabase() }
  host = await startHost({ cwd, args: [NEXT, 'start'], env })
  shop = await host.newTenant()
  await shop.install(
    pluginSource(
      'all',
      `home: { component: () => <h1>The override</h1> }, price: { run: () => ({ cents: 80 }) }, placed: { on() {} },
      check: { run({ log }) { log('checked'); return false } }`,
    ),
  )
  await host.must('POST', '/tenants', { slug: 'closed', name: 'Closed' })
  await host.must('PATCH', '/tenants/closed', { suspended: true })
})
afterAll(() => host?.remove())

const statusOf = async (tenant, path, options) => (await tenant.fetch(path, options)).status
const atConsole = (path) => host.send(`localhost:${host.port}`, path)
const isReady = async () => (await host.api('GET', '/health')).json.status === 'ready'

/** Starts the host again while PostgreSQL is down, and gives the function that brings it back. */
async function restartWithoutDatabase(beforeStart = () => {}) {
  const postgres = await testPostgres()
  await host.stop()
  await postgres.stop()
  onTestFinished(postgres.restart)
  beforeStart()
  await host.start('/live')
  return async () => {
    await postgres.start()
    await expect.poll(isReady, PATIENT).toBe(true)
  }
}

async function expectNothingToFailOpen() {
  const home = await shop.fetch('/')
  expect([home.status, home.headers['cache-control']]).toEqual([200, 'private, no-store'])
  expect(shown(home)).toContain('The original')
  expect((await host.api('GET', '/health')).json).toMatchObject({ status: 503, code: 'store-unavailable' })

  expect(await shop.fetch('/account')).toMatchObject({ status: 503, text: expect.not.stringContaining('Private') })
  expect(await statusOf(shop, '/account', { headers: { rsc: '1' } })).not.toBe(200)
  expect(await statusOf(shop, '/', { body: new URLSearchParams({ word: 'kept' }) })).toBe(503)
  expect(await shop.fetch('/call/check')).toMatchObject({ status: 503, headers: { 'retry-after': '5' } })
  expect((await atConsole(`/call/check?tenant=${shop.slug}`)).status).toBe(503)
  expect((await shop.fetch('/call/price')).json).toEqual({ cents: 100 })
  expect((await shop.fetch('/call/emit')).json).toEqual({ stored: false, code: 'store-unavailable' })
  expect((await atConsole('/whoami')).status).toBe(404)
}

describe('a start while the database is down', () => {
  test('serves the pages of the tenants that it remembers, caches nothing of the outage, and joins later', async () => {
    const bringBack = await restartWithoutDatabase()
    await expectNothingToFailOpen()
    expect(shown(await shop.fetch('/whoami'))).toContain(`I am ${shop.slug}`)
    expect(await statusOf(host.tenant('closed'), '/')).toBe(503)
    expect(await statusOf(host.tenant('nobody'), '/')).toBe(503)
    expect(await statusOf(shop, `/prices/${shop.slug}`)).toBeGreaterThanOrEqual(500)
    expect((await host.api('GET', '/metrics')).text).toContain('lost_events_total{reason="store-unavailable"} 1\n')

    await bringBack()
    expect(shown(await shop.fetch('/'))).toContain('The override')
    expect(shown(await shop.fetch('/account'))).toContain('Private')
    expect(shown(await shop.fetch(`/prices/${shop.slug}`))).toContain('80 cents')
    expect((await shop.fetch('/call/check')).json).toEqual([false])
    expect((await shop.fetch('/call/emit')).json).toEqual({ stored: true })
    expect((await atConsole('/call/emit')).json).toEqual({ stored: false, code: 'unknown-host' })
    expect(await statusOf(host.tenant('nobody'), '/')).toBe(404)
    expect(await shop.logs()).toContainEqual(expect.objectContaining({ code: 'event-lost', plugin: 'all' }))
  })

  test('tells no tenant that it does not exist when it remembers none', async () => {
    const bringBack = await restartWithoutDatabase(() => rmSync(join(host.settings.STANDIN_DATA_DIR, 'tenants.json')))
    await expectNothingToFailOpen()
    expect(await statusOf(shop, '/whoami')).toBe(503)
    await bringBack()
    expect(shown(await shop.fetch('/whoami'))).toContain(`I am ${shop.slug}`)
  })

  test('serves pages beside a database that accepts connections and never answers', async () => {
    const silent = createServer((socket) => socket.resume().on('error', () => {})).listen(0, '127.0.0.1')
    await once(silent, 'listening')
    const { DATABASE_URL } = host.settings
    await host.stop()
    onTestFinished(async () => {
      await host.stop()
      silent.close()
      host.settings.DATABASE_URL = DATABASE_URL
      await host.start()
    })
    host.settings.DATABASE_URL = `postgres://standin@127.0.0.1:${silent.address().port}/standin`
    await host.start('/live')
    await expectNothingToFailOpen()
  })
})

test("a shutdown leaves the host's listeners and process.exit alone, and closes only after the work of after()", async () => {
  const checks = async () => (await shop.logs()).filter(({ message }) => message === 'checked').length
  const before = await checks()
  await atConsole(`/call/check-at-shutdown?tenant=${shop.slug}`)
  await host.stop()
  await host.start()
  expect(host.output()).toContain('process.exit is untouched')
  expect(await checks()).toBe(before + 1)
})

test('a database that comes up late, and then proves to be the wrong one, ends the process', async () => {
  const postgres = await testPostgres()
  const DATABASE_URL = `${await postgres.createDatabase()}_misspelt`
  await postgres.stop()
  const PORT = String(await freePort())
  const ended = run(cwd, [process.execPath, NEXT, 'start'], { PORT, DATABASE_URL, STANDIN_DATA_DIR: testFolder() })
  const live = () => fetch(`http://127.0.0.1:${PORT}/api/standin/v1/live`).catch(() => undefined)
  await expect.poll(live, PATIENT).toMatchObject({ status: 200 })
  await postgres.start()
  expect(await ended).toMatchObject({ code: 1, output: expect.stringMatching(/Standin cannot start.*_misspelt/) })
})

describe.each(['start', 'standalone', 'dev'])('a mistake under %s', (mode) => {
  async function failToStart(env) {
    const command = mode === 'standalone' ? [standalone] : [NEXT, mode, '--hostname', '127.0.0.1']
    const settings = { PORT: String(await freePort()), HOSTNAME: '127.0.0.1', STANDIN_DATA_DIR: testFolder(), ...env }
    const { code, output } = await run(cwd, [process.execPath, ...command], settings)
    expect(code, output).toBe(1)
    expect(output).not.toMatch(/^\s+at /m)
    return output.split('\n').filter((line) => line.includes('Standin cannot start'))
  }

  test('in the settings ends the process with one message', async () => {
    expect(await failToStart({ STANDIN_WORKERS: 'many' })).toEqual([expect.stringContaining('STANDIN_WORKERS must be')])
  })

  test('in standin.config does too', async () => {
    expect(await failToStart({ LIMIT_NAME: 'walMs' })).toEqual([expect.stringContaining('"walMs" is not a limit')])
  })
})
