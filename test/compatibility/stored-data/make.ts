/**
 * Adds a folder with this release's stored data: `npx vitest run --config test/compatibility/stored-data/make.config.ts`.
 * Run it once for a release that changes what is stored. A folder is never made again: it is what later releases
 * must still open.
 */
import { createWriteStream, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { test } from 'vitest'
import { exportTenant } from '../../../lib/backups/export-tenant.js'
import { fillTenant } from '../../support/fill-tenant.js'
import { dump, startRecords } from '../../support/records.js'
import { testFolder } from '../../support/store.js'

test('make the stored data of this release', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  const folder = join(import.meta.dirname, version)
  mkdirSync(folder)
  const file = join(testFolder(), 'standin.db')
  const { records, store } = await startRecords({ file })
  await fillTenant(records)
  await exportTenant(store, 'acme', createWriteStream(join(folder, 'acme.ndjson')))
  const rows = Object.entries(await dump(store)).map(([table, all]) => [table, all.length])
  writeFileSync(join(folder, 'rows.json'), `${JSON.stringify(Object.fromEntries(rows), null, 2)}\n`)
  await records.close()
  await store.close()
  writeFileSync(join(folder, 'standin.db.gz'), gzipSync(readFileSync(file)))
})
