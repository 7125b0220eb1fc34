import { createReadStream, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { hashPassword, recipeOf } from '../../lib/auth/passwords.js'
import { restore } from '../../lib/backups/backup.js'
import { copyStore } from '../../lib/backups/copy.js'
import { importTenant } from '../../lib/backups/import-tenant.js'
import type { Records } from '../../lib/records/types.js'
import { rollBack } from '../../lib/releases/activate.js'
import { documents, users } from '../../lib/store/schema.js'
import { actIn, dump, HOSTNAMES, render, SECRET, startRecords } from '../support/records.js'
import { releasedFile, releasedPostgres } from '../support/released-store.js'
import { STORE_KINDS } from '../support/store.js'

const FOLDER = join(import.meta.dirname, 'stored-data')
const RELEASES = readdirSync(FOLDER).filter((name) => /^\d/.test(name))

async function expectWorking(records: Records) {
  const tenant = records.lookup.byHostname('acme.example')
  expect(tenant).toMatchObject({ slug: 'acme', limits: { fetches: 3 } })
  const acme = actIn(records, tenant?.id ?? '')
  const [plugin] = acme.live()?.plugins ?? []
  expect(plugin?.settings).toEqual({ key: 'hunter2', label: 'é\0\u2028😀' })
  expect(await acme.render()).toContain('Second')
  expect(String((await records.readAsset(acme.id, plugin?.manifest.style?.asset ?? ''))?.content)).toContain('teal')
  expect(await render(records, acme.id, 'home', acme.live()?.rollout?.plugins[0])).toContain('From the library')
  expect((await acme.point()).schedules).toMatchObject([{ at: '2100-01-01T00:00:00.000Z', plugins: [{ version: 1 }] }])
  expect(await records.store.db.select().from(documents).orderBy(documents.previewId).get()).toMatchObject({
    id: 'a\0b',
    value: '{"n":1}',
  })
  for (const _step of ['the rollout', 'the second version']) await rollBack(records, acme.by, { point: 'home' })
  expect(await acme.render()).toContain('First')
  expect(await acme.upload({ text: 'Third' })).toMatchObject({ version: 3 })
}

describe.each(RELEASES)('what release %s stored', (release) => {
  const path = (name: string) => join(FOLDER, release, name)

  const openDatabase = () => startRecords({ file: releasedFile('standin.db', release) })

  async function expectWhole({ records, store }: Awaited<ReturnType<typeof startRecords>>) {
    const rows = Object.entries(await dump(store)).map(([table, all]) => [table, all.length])
    expect(Object.fromEntries(rows)).toMatchObject(JSON.parse(readFileSync(path('rows.json'), 'utf8')))
    const stored = (await store.db.select().from(users).get())?.passwordHash ?? ''
    expect(await hashPassword('a long password', recipeOf(stored))).toBe(stored)
    await expectWorking(records)
  }

  test('its SQLite file opens whole, and its plugins render', async () => {
    await expectWhole(await openDatabase())
  })

  test('its PostgreSQL database opens whole, and its plugins render', async () => {
    await expectWhole(await startRecords({ url: await releasedPostgres({ release }) }))
  })

  test.each(STORE_KINDS)('its backup is restored whole into %s', async (kind) => {
    const into = await startRecords(kind)
    await restore(into.store, releasedFile('backup.db', release))
    await expectWhole(into)
  })

  test('its database moves to PostgreSQL', async () => {
    const into = await startRecords('postgres')
    await copyStore((await openDatabase()).store, into.store)
    await expectWorking(into.records)
  })

  test.each(STORE_KINDS)('its export is imported into %s', async (kind) => {
    const { records, store } = await startRecords(kind)
    await importTenant(store, createReadStream(path('acme.ndjson')), { secret: SECRET, ...HOSTNAMES })
    await expectWorking(records)
  })
})
