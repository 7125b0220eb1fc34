import { createReadStream, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { hashPassword, recipeOf } from '../../lib/auth/passwords.js'
import { copyStore } from '../../lib/backups/copy.js'
import { importTenant } from '../../lib/backups/import-tenant.js'
import type { Records } from '../../lib/records/types.js'
import { rollBack } from '../../lib/releases/activate.js'
import { documents, users } from '../../lib/store/schema.js'
import { actIn, dump, HOSTNAMES, render, SECRET, startRecords } from '../support/records.js'
import { STORE_KINDS, testFolder } from '../support/store.js'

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

  function openDatabase() {
    const file = join(testFolder(), 'standin.db')
    writeFileSync(file, gunzipSync(readFileSync(path('standin.db.gz'))))
    return startRecords({ file })
  }

  test('its database opens whole, and its plugins render', async () => {
    const { records, store } = await openDatabase()
    const rows = Object.entries(await dump(store)).map(([table, all]) => [table, all.length])
    expect(Object.fromEntries(rows)).toMatchObject(JSON.parse(readFileSync(path('rows.json'), 'utf8')))
    const stored = (await store.db.select().from(users).get())?.passwordHash ?? ''
    expect(await hashPassword('a long password', recipeOf(stored))).toBe(stored)
    await expectWorking(records)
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
