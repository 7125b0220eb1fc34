/**
 * Adds a folder with this release's stored data: `npx vitest run --config test/compatibility/stored-data/make.config.ts`.
 * Run it once for a release that changes what is stored. A folder is never made again: it is what later releases
 * must still open. `DUMP_DATABASE_URL` names an empty PostgreSQL database that the `pg_dump` on the path can read.
 */
import { execFileSync } from 'node:child_process'
import { createWriteStream, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { test } from 'vitest'
import { backup } from '../../../lib/backups/backup.js'
import { copyStore } from '../../../lib/backups/copy.js'
import { exportTenant } from '../../../lib/backups/export-tenant.js'
import { fillTenant } from '../../support/fill-tenant.js'
import { dump, startRecords } from '../../support/records.js'
import { openTestStore, testFolder } from '../../support/store.js'

test('make the stored data of this release', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  const folder = join(import.meta.dirname, version)
  const url = process.env.DUMP_DATABASE_URL
  if (!url) throw new Error('Set DUMP_DATABASE_URL.')
  mkdirSync(folder)
  const file = join(testFolder(), 'standin.db')
  const { records, store } = await startRecords({ file })
  await fillTenant(records)
  await exportTenant(store, 'acme', createWriteStream(join(folder, 'acme.ndjson')))
  const rows = Object.entries(await dump(store)).map(([table, all]) => [table, all.length])
  writeFileSync(join(folder, 'rows.json'), `${JSON.stringify(Object.fromEntries(rows), null, 2)}\n`)
  await backup(store, `${file}.backup`)
  writeFileSync(join(folder, 'backup.db.gz'), gzipSync(readFileSync(`${file}.backup`)))
  await copyStore(store, await openTestStore({ url }))
  const script = execFileSync('pg_dump', ['--inserts', '--no-owner', url], { encoding: 'utf8' })
  writeFileSync(join(folder, 'postgres.sql.gz'), gzipSync(script.replace(/^\\(un)?restrict .*/gm, '')))
  await records.close()
  await store.close()
  writeFileSync(join(folder, 'standin.db.gz'), gzipSync(readFileSync(file)))
})
