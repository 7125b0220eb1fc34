import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Worker } from 'node:worker_threads'
import { describe, expect, it } from 'vitest'
import { distPath } from '../../lib/common/paths.js'
import { loadSecrets } from '../../lib/server/secrets.js'
import { readSettings } from '../../lib/server/settings.js'
import { testFolder } from '../support/store.js'

describe('settings', () => {
  it('have defaults, but none for a secret', () => {
    expect(readSettings({ PORT: '4100', STANDIN_SECRET: ' ' })).toMatchObject({
      dataDir: resolve('.data'),
      pluginDir: resolve('tenant-plugins'),
      consoleUrl: new URL('http://localhost:4100'),
      tenantDomain: 'localhost',
      secret: undefined,
      adminToken: undefined,
    })
  })

  it("put tenants under the console's hostname unless told otherwise", () => {
    const env = { STANDIN_CONSOLE_URL: 'https://Admin.Example.com' }
    expect(readSettings(env).tenantDomain).toBe('admin.example.com')
    expect(readSettings({ ...env, STANDIN_TENANT_DOMAIN: 'Shops.example.' }).tenantDomain).toBe('shops.example')
  })

  it.each([
    ['PORT', '80a'],
    ['STANDIN_CONSOLE_URL', 'admin.example.com'],
    ['STANDIN_TENANT_DOMAIN', '*.example.com'],
    ['STANDIN_TENANT_DOMAIN', 'https://example.com'],
    ['STANDIN_TRUSTED_PROXIES', '192.0.2.0/33'],
    ['STANDIN_TRUSTED_PROXIES', '192.0.2.1, balancer'],
    ['STANDIN_WORKERS', '0'],
    ['STANDIN_LOG_LEVEL', 'loud'],
  ])('name %s and its bad value %s', (name, value) => {
    expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} must be `))
    expect(() => readSettings({ [name]: value })).toThrow(`but it is "${value}".`)
  })

  it.each(['mysql://root@db/shop', 'file:./dev.db', 'prisma+postgres://host/?api_key=1', 'mongodb+srv://db'])(
    "ignore the host's DATABASE_URL when it is %s",
    (DATABASE_URL) => expect(readSettings({ DATABASE_URL }).databaseUrl).toBeUndefined(),
  )

  it('take a PostgreSQL DATABASE_URL, unless STANDIN_DATABASE_URL is set', () => {
    const [DATABASE_URL, STANDIN_DATABASE_URL] = ['postgresql://db/host', 'postgres://db/own']
    expect(readSettings({ DATABASE_URL, STANDIN_DATABASE_URL: ' ' }).databaseUrl).toBe(DATABASE_URL)
    expect(readSettings({ DATABASE_URL, STANDIN_DATABASE_URL }).databaseUrl).toBe(STANDIN_DATABASE_URL)
  })

  it("list every fault at once, without the database's password", () => {
    const read = () => readSettings({ STANDIN_DATABASE_URL: 'mysql://root:hunter2@db', STANDIN_WORKERS: 'many' })
    expect(read).toThrow(/STANDIN_DATABASE_URL must be .*\nSTANDIN_WORKERS must be/)
    expect(read).not.toThrow('hunter2')
  })
})

describe('secrets', () => {
  it('are generated once, for the owner only', () => {
    const settings = readSettings({ STANDIN_DATA_DIR: join(testFolder(), 'new') })
    const first = loadSecrets(settings)
    expect(first.secret).toMatch(/^[0-9a-f]{64}$/)
    expect(first.adminToken).not.toBe(first.secret)
    expect(loadSecrets(settings)).toEqual(first)
    expect(readdirSync(settings.dataDir).sort()).toEqual(['admin-token', 'secret'])
    expect(readFileSync(join(settings.dataDir, 'admin-token'), 'utf8').trim()).toBe(first.adminToken)
    expect(statSync(join(settings.dataDir, 'secret')).mode & 0o777).toBe(0o600)
  })

  it('are the same for servers that start together', async () => {
    const script = `
      const { parentPort, workerData: { dataDir, ready, path } } = require('node:worker_threads')
      import(path).then(({ loadSecrets }) => {
        Atomics.add(ready, 0, 1)
        for (let n; (n = Atomics.load(ready, 0)) < 4; ) Atomics.wait(ready, 0, n)
        Atomics.notify(ready, 0)
        parentPort.postMessage(JSON.stringify(loadSecrets({ dataDir })))
      })`
    const ready = new Int32Array(new SharedArrayBuffer(4))
    const workerData = { dataDir: testFolder(), ready, path: distPath('server/secrets.js') }
    const start = () =>
      new Promise((done, fail) => new Worker(script, { eval: true, workerData }).on('message', done).on('error', fail))
    expect(new Set(await Promise.all([start(), start(), start(), start()])).size).toBe(1)
  })

  it('are taken as the operator sets them, and then not written', () => {
    const settings = readSettings({ STANDIN_DATA_DIR: testFolder(), STANDIN_SECRET: 's', STANDIN_ADMIN_TOKEN: 't' })
    expect(loadSecrets(settings)).toEqual({ secret: 's', adminToken: 't' })
    expect(readdirSync(settings.dataDir)).toEqual([])
  })

  it('are never empty', () => {
    const settings = readSettings({ STANDIN_DATA_DIR: testFolder() })
    writeFileSync(join(settings.dataDir, 'admin-token'), '\n')
    expect(() => loadSecrets(settings)).toThrow(/admin-token cannot be used \(the file is empty\)/)
  })
})
