import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { workspace } from '../support/command.js'
import { serve } from '../support/server.js'
import { testPostgres } from '../support/store.js'
import { plugin, visit } from './site.js'

const SECRET = 'the-secret-of-a-server-in-a-test-0123456789'
const KEYED = plugin(
  'a',
  'home: { component: ({ settings }) => settings.key }',
  "settings: { key: { type: 'string', secret: true } }",
)

async function start(env) {
  const site = await serve({ env })
  onTestFinished(() => site.close())
  return site
}

/** A running server whose tenant's front page shows a secret setting, and the folder from which it is operated. */
async function operated(env = {}) {
  const folder = workspace({}, env)
  const dataDir = join(folder.root, '.data')
  const site = await start({ STANDIN_DATA_DIR: dataDir, ...env })
  await site.api('POST /tenants', { body: { slug: 'acme', name: 'Acme' } })
  await site.api('POST /tenants/{tenant}/plugins', { tenant: 'acme', query: { filename: 'a.tsx' }, body: KEYED })
  const plugins = [{ name: 'a', settings: { key: 'open sesame' } }]
  await site.api('PUT /tenants/{tenant}/points/{point}', { tenant: 'acme', point: 'home', body: { plugins } })
  return { ...folder, site, dataDir }
}

test('a backup of a running server restores into a new data folder, and over data only with --replace', async () => {
  const { json, root, dataDir } = await operated({ STANDIN_SECRET: SECRET })
  expect(await json(['backup', 'backups/one.db'])).toMatchObject({ exit: 0, tenants: 1 })
  expect(statSync(join(root, 'backups/one.db')).mode & 0o777).toBe(0o600)
  expect((await json(['backup', 'backups/one.db'])).exit).toBe(4)
  expect(await json(['restore', 'backups/one.db'])).toMatchObject({
    exit: 4,
    error: { detail: expect.stringContaining('--replace') },
  })
  expect((await json(['restore', 'backups/one.db', '--replace'])).exit).toBe(0)

  const env = { STANDIN_DATA_DIR: `${dataDir}-new`, STANDIN_SECRET: SECRET }
  expect((await json(['restore', 'backups/one.db'], { env })).exit).toBe(0)
  expect(await visit(await start(env), 'acme')).toContain('open sesame')
})

test('a tenant moves to a running site that has another secret', async () => {
  const { json, must, snapshot } = await operated({ STANDIN_SECRET: SECRET })
  await must(['export', 'acme', 'acme.ndjson'])
  expect((await json(['export', 'nobody', 'nobody.ndjson'])).exit).toBe(2)
  expect(Object.keys(snapshot()).filter((file) => !file.startsWith('.data'))).toEqual(['acme.ndjson'])

  const other = await start({})
  const env = { STANDIN_DATA_DIR: other.dataDir, STANDIN_SECRET: '' }
  const args = ['import', 'acme.ndjson', '--as', 'moved']
  expect(await json(args, { env })).toMatchObject({
    exit: 2,
    error: { detail: expect.stringContaining('STANDIN_SOURCE_SECRET') },
  })
  await must(args, { env: { ...env, STANDIN_SOURCE_SECRET: SECRET } })
  await expect.poll(() => other.server.lookup.bySlug('moved'), { timeout: 30_000 }).toBeDefined()
  expect(await visit(other, 'moved')).toContain('open sesame')
})

test('the store moves to PostgreSQL', async () => {
  const postgres = await testPostgres()
  const { json, site } = await operated({ STANDIN_SECRET: SECRET })
  await site.close()
  const env = { DATABASE_URL: await postgres.createDatabase(), STANDIN_SECRET: SECRET }
  expect(await json(['move-to-postgres'], { env })).toMatchObject({ exit: 0, tenants: 1 })
  expect((await json(['move-to-postgres', env.DATABASE_URL])).exit).toBe(4)
  expect(await visit(await start(env), 'acme')).toContain('open sesame')
})

test("rotation replaces the data folder's secret, and keeps the old one for earlier backups", async () => {
  const { json, read, site, dataDir } = await operated()
  await site.close()
  const old = read('.data/secret')
  const { activations, previous } = await json(['rotate-secret'])
  expect([activations, readFileSync(previous, 'utf8')]).toEqual([1, old])
  expect(read('.data/secret')).not.toBe(old)
  expect(await visit(await start({ STANDIN_DATA_DIR: dataDir }), 'acme')).toContain('open sesame')
})

test('a secret from the environment is rotated to STANDIN_NEW_SECRET, and only from the right one', async () => {
  const { json, must, site, dataDir } = await operated({ STANDIN_SECRET: SECRET })
  await site.close()
  const env = { STANDIN_NEW_SECRET: `new-${SECRET}` }
  expect(await json(['rotate-secret'])).toMatchObject({
    exit: 2,
    error: { detail: expect.stringContaining('STANDIN_NEW_SECRET') },
  })
  expect((await json(['rotate-secret'], { env: { ...env, STANDIN_SECRET: 'wrong' } })).exit).toBe(2)
  expect(await must(['rotate-secret'], { env })).not.toContain(SECRET)
  const restarted = await start({ STANDIN_DATA_DIR: dataDir, STANDIN_SECRET: env.STANDIN_NEW_SECRET })
  expect(await visit(restarted, 'acme')).toContain('open sesame')
})

test('in the wrong folder, no empty store is made and backed up', async () => {
  const { run, snapshot } = workspace()
  expect(await run(['backup', 'a.db'])).toMatchObject({ code: 2, stderr: expect.stringContaining('STANDIN_DATA_DIR') })
  expect((await run(['restore', 'gone.db'])).code).toBe(2)
  expect(snapshot()).toEqual({})
})
