import { copyFileSync, readFileSync, rmSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openServerStore } from '../../lib/server/open-store.js'
import { readSettings } from '../../lib/server/settings.js'
import { tenants } from '../../lib/store/schema.js'
import { workspace, writeFiles } from '../support/command.js'
import { freePort } from '../support/free-port.js'
import { releasedFile, releasedPostgres } from '../support/released-store.js'
import { testFolder, testPostgres } from '../support/store.js'

const postgres = await testPostgres()

/** Opens the store as a server does, and gives its number of tenants and the errors that were logged. */
async function start(env: Record<string, string>) {
  const errors: string[] = []
  const log = { info() {}, warn() {}, error: (_fields: object, message: string) => void errors.push(message) }
  const store = await openServerStore(readSettings({ STANDIN_DATA_DIR: testFolder(), ...env }), log)
  return { tenants: await store.db.$count(tenants).finally(store.close), errors }
}

const QUIET = { tenants: 0, errors: [] }
const loud = (text: string) => ({ tenants: 0, errors: [expect.stringMatching(`^THE STORE IS EMPTY.*${text}`)] })

test('a server whose SQLite file is gone says so, and one that is new or restarted does not', async () => {
  const env = { STANDIN_DATA_DIR: testFolder() }
  expect([await start(env), await start(env)]).toEqual([QUIET, QUIET])
  rmSync(join(env.STANDIN_DATA_DIR, 'standin.db'))
  expect(await start(env)).toEqual(loud('has run on .*standin.db'))
})

test('so does one that finds only the secret of release 0.1.0', async () => {
  const STANDIN_DATA_DIR = testFolder()
  writeFiles(STANDIN_DATA_DIR, { secret: 'old' })
  utimesSync(join(STANDIN_DATA_DIR, 'secret'), 1, 1)
  expect(await start({ STANDIN_DATA_DIR })).toEqual(loud('from an earlier start'))
})

test('a server that has lost its PostgreSQL URL says where it ran, and has kept no password', async () => {
  const [STANDIN_DATA_DIR, url] = [testFolder(), await postgres.createDatabase()]
  const env = { STANDIN_DATA_DIR, STANDIN_DATABASE_URL: `${url.replace('@', ':hunter2@')}?password=hunter2` }
  expect(await Promise.all([start(env), start(env), start(env)])).toEqual([QUIET, QUIET, QUIET])
  expect(readFileSync(join(STANDIN_DATA_DIR, 'last-store'), 'utf8')).not.toContain('hunter2')
  expect(await start({ STANDIN_DATA_DIR })).toEqual(loud(new URL(url).pathname))
})

test('a host on SQLite that gains a DATABASE_URL is told how to bring its data along', async () => {
  const STANDIN_DATA_DIR = testFolder()
  copyFileSync(releasedFile('standin.db'), join(STANDIN_DATA_DIR, 'standin.db'))
  expect(await start({ STANDIN_DATA_DIR, DATABASE_URL: await postgres.createDatabase() })).toEqual(
    loud('move-to-postgres'),
  )
})

test('a new STANDIN_DATABASE_URL is refused while the data is in DATABASE_URL, until the advice is followed', async () => {
  const env = { DATABASE_URL: await releasedPostgres(), STANDIN_DATABASE_URL: await postgres.createDatabase() }
  const refusal = {
    code: 'config-invalid',
    message: expect.stringContaining('STANDIN_DATABASE_URL= npx standin backup'),
  }
  await expect(start(env)).rejects.toMatchObject(refusal)
  await expect(start(env)).rejects.toMatchObject(refusal)

  const { must } = workspace({
    '.env': Object.entries(env)
      .map((pair) => `${pair.join('=')}\n`)
      .join(''),
  })
  await must(['backup', 'move.db'], { env: { STANDIN_DATABASE_URL: '' } })
  await must(['restore', 'move.db'])
  expect(await start(env)).toEqual({ tenants: 1, errors: [] })
})

test("a host's database that has nothing of ours is left untouched, and one that is down is no obstacle", async () => {
  const hosts = await postgres.createDatabase()
  for (const DATABASE_URL of [hosts, `postgres://127.0.0.1:${await freePort()}/down`]) {
    expect(await start({ DATABASE_URL, STANDIN_DATABASE_URL: await postgres.createDatabase() })).toEqual(QUIET)
  }
  expect((await postgres.query("select from pg_namespace where nspname like 'standin%'", hosts)).rowCount).toBe(0)
})
