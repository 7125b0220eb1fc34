import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { exportTenant } from '../../lib/backups/export-tenant.js'
import { importTenant } from '../../lib/backups/import-tenant.js'
import { sha256 } from '../../lib/common/hash.js'
import type { Store } from '../../lib/store/types.js'
import { addDomain } from '../../lib/tenants/write.js'
import { fillTenant } from '../support/fill-tenant.js'
import { actIn, addTenant, dump, HOSTNAMES, refused, SECRET, startRecords } from '../support/records.js'

async function exported(store: Store, slug = 'acme') {
  const output = new PassThrough()
  return (await Promise.all([text(output), exportTenant(store, slug, output)]))[0]
}

function imported(store: Store, content: string, options = {}) {
  return importTenant(store, Readable.from(Buffer.from(content)), { secret: SECRET, ...HOSTNAMES, ...options })
}

async function withExport() {
  const source = await startRecords('sqlite')
  const acme = await fillTenant(source.records)
  return { ...source, acme, content: await exported(source.store) }
}

/** The export with its rows edited, and a checksum that fits. */
function edited(content: string, edit: (lines: string) => string) {
  const lines = edit(content.replace(/.*\n$/, ''))
  return `${lines}${JSON.stringify({ sha256: sha256(lines) })}\n`
}

test('a tenant moves to another database and another secret, with its id and all that lasts', async () => {
  const { records, store, acme } = await withExport()
  await fillTenant(records, 'globex')
  const content = await exported(store)
  expect(content).not.toMatch(/globex|hunter2|Draft|scratch|bytecode/)
  const into = await startRecords('postgres', { secret: 'another' })
  await expect(imported(into.store, content, { secret: 'another' })).rejects.toThrow('cannot be decrypted')
  const tenant = await imported(into.store, content, { secret: 'another', sourceSecret: SECRET })
  expect(tenant).toMatchObject({ id: acme.id, domains: ['acme.example'], limits: { fetches: 3 } })
  const moved = actIn(into.records, acme.id)
  expect(await moved.point()).toEqual(await acme.point())
  const comparable = (lines: string) =>
    lines.split('\n').filter((line) => !/"secrets":\{"|sha256|"offers"|tenant\.import/.test(line))
  expect(comparable(await exported(into.store))).toEqual(comparable(content))
  expect(await moved.render()).toBe(await acme.render())
})

test('beside its original an import is a copy, without its domains and pending events', async () => {
  const { records, store, acme, content } = await withExport()
  await expect(imported(store, content)).rejects.toMatchObject(refused('already-exists', '"acme"'))
  await expect(imported(store, content, { slug: 'Copy' })).rejects.toMatchObject(refused('invalid-input'))
  const { id, domains } = await imported(store, content, { slug: 'copy' })
  expect([id === acme.id, domains]).toEqual([false, []])
  expect(await actIn(records, id).render()).toContain('hunter2')
  expect((await dump(store)).deliveries).toMatchObject([{ tenantId: acme.id }])
})

test('an export that cannot be taken whole leaves nothing', async () => {
  const { store: source, content } = await withExport()
  await expect(exported(source, 'nobody')).rejects.toMatchObject(refused('not-found'))
  const { records, store } = await startRecords()
  const globex = await addTenant(records, 'globex')
  const { versionId } = await globex.upload()
  const before = await dump(store)
  const cases: [string, string, string][] = [
    ['', 'file-type', "not a tenant's export"],
    [content.replace('"version":3', '"version":4'), 'store-too-new', 'Upgrade'],
    [content.replace(/.*\n$/, ''), 'file-type', 'ends too early'],
    [content.replace('Second', 'Secund'), 'file-type', 'checksum'],
    [edited(content, (lines) => `${lines}{"table":"users","row":{}}\n`), 'file-type', 'cannot be read'],
    [edited(content, (lines) => `${lines}{"table":"logs","row":{}}\n`), 'file-type', 'does not fit'],
    [
      edited(content, (lines) => lines.replace(/("table":"activations".*?"versionId":")\w+/, `$1${versionId}`)),
      'file-type',
      'does not hold',
    ],
  ]
  for (const [bad, code, message] of cases)
    await expect(imported(store, bad), message).rejects.toMatchObject(refused(code, message))
  expect(await dump(store)).toEqual(before)
  await addDomain(records, globex.by, 'acme.example')
  await expect(imported(store, content)).rejects.toMatchObject(refused('already-exists', 'acme.example'))
  expect(records.lookup.bySlug('acme')).toBeUndefined()
})
