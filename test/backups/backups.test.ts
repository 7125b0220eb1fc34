import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { backup, restore } from '../../lib/backups/backup.js'
import { copyStore } from '../../lib/backups/copy.js'
import { documents } from '../../lib/store/schema.js'
import { deleteTenant } from '../../lib/tenants/write.js'
import { fillTenant } from '../support/fill-tenant.js'
import { actIn, addTenant, dump, refused, startRecords } from '../support/records.js'
import { STORE_KINDS, testFolder } from '../support/store.js'

test('a copy from SQLite to PostgreSQL has every row of every table, and works', async () => {
  const [from, into] = [await startRecords('sqlite'), await startRecords('postgres')]
  const { id: tenantId } = await fillTenant(from.records)
  const many = Array.from({ length: 450 }, (_, n) => ({
    tenantId,
    plugin: 'p',
    collection: `c${n % 3}`,
    id: `${n}`,
    bytes: 1,
  }))
  await from.store.db.insert(documents).values(many)
  const before = await dump(from.store)
  expect(Object.keys(before).filter((table) => !before[table]?.length)).toEqual([])
  expect(await copyStore(from.store, into.store)).toEqual({ tenants: 1, rows: Object.values(before).flat().length })
  expect(await dump(into.store)).toEqual(before)
  expect(await into.store.db.$count(documents)).toBe(452)
  const acme = actIn(into.records, tenantId)
  expect(await acme.render()).toContain('hunter2')
  expect(await acme.upload({ text: 'Third' })).toMatchObject({ version: 3 })
  await expect(copyStore(from.store, into.store)).rejects.toMatchObject(refused('already-exists', 'not empty'))
})

describe.each(STORE_KINDS)('on %s', (kind) => {
  test('a restored backup is the store as it was, also for a server that is running', async () => {
    const { records, store } = await startRecords(kind)
    const acme = await fillTenant(records)
    const folder = testFolder()
    const file = join(folder, 'backup.db')
    const before = await dump(store)
    await backup(store, file)
    const bytes = readFileSync(file)
    await expect(backup(store, file)).rejects.toMatchObject(refused('already-exists'))
    await deleteTenant(records, acme.by)
    await addTenant(records, 'later')
    await expect(restore(store, file)).rejects.toMatchObject(refused('already-exists'))
    await restore(store, file, { replace: true })
    expect(await dump(store)).toEqual(before)
    expect([acme.liveVersions(), records.lookup.bySlug('later')]).toEqual([['hello@2'], undefined])
    expect([readdirSync(folder), statSync(file).mode & 0o777]).toEqual([['backup.db'], 0o600])
    expect(readFileSync(file).equals(bytes)).toBe(true)
  })

  test('a backup made during writes holds each change with its audit entry, or neither', async () => {
    const { records, store } = await startRecords(kind)
    const file = join(testFolder(), 'backup.db')
    let writing = true
    const backingUp = backup(store, file).finally(() => {
      writing = false
    })
    for (let n = 0; writing; n++) await addTenant(records, `t${n}`)
    await backingUp
    await restore(store, file, { replace: true })
    const { tenants, audit } = await dump(store)
    expect(audit?.map(({ subject }) => subject)).toEqual(tenants?.map(({ slug }) => slug))
  })

  test('a file that is no whole backup replaces nothing', async () => {
    const { records, store } = await startRecords(kind)
    await addTenant(records)
    const file = join(testFolder(), 'backup.db')
    await expect(restore(store, file)).rejects.toMatchObject(refused('not-found'))
    await backup(store, file)
    const [whole, before] = [readFileSync(file), await dump(store)]
    for (const content of ['', 'some text '.repeat(100), whole.subarray(0, whole.length / 2)]) {
      writeFileSync(file, content)
      await expect(restore(store, file, { replace: true })).rejects.toMatchObject(refused('file-type', 'not a backup'))
    }
    expect(await dump(store)).toEqual(before)
  })

  test("deleting a tenant deletes all of its rows and none of another's", async () => {
    const { records, store } = await startRecords(kind)
    const [acme, globex] = [await fillTenant(records), await fillTenant(records, 'globex')]
    const rowsOf = async (id: string) =>
      Object.values(await dump(store))
        .flat()
        .filter((row) => row.tenantId === id)
    const others = await rowsOf(globex.id)
    await deleteTenant(records, acme.by)
    expect(await rowsOf(acme.id)).toEqual([])
    expect(await rowsOf(globex.id)).toEqual(others)
  })
})
