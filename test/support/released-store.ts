import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { testFolder, testPostgres } from './store.js'

const FIRST = '0.1.0'

function read(release: string, name: string) {
  return gunzipSync(readFileSync(join(import.meta.dirname, '../compatibility/stored-data', release, `${name}.gz`)))
}

/** A copy, in a folder of its own, of a SQLite file that a release wrote. */
export function releasedFile(name: 'standin.db' | 'backup.db', release = FIRST) {
  const file = join(testFolder(), name)
  writeFileSync(file, read(release, name))
  return file
}

/** Loads what a release wrote on PostgreSQL into a schema of the database at `url`, or of a new one. Gives the URL. */
export async function releasedPostgres({ release = FIRST, url = '', schema = 'public' } = {}) {
  const postgres = await testPostgres()
  const target = url || (await postgres.createDatabase())
  await postgres.query(
    String(read(release, 'postgres.sql')).replaceAll('public.standin_', `${schema}.standin_`),
    target,
  )
  return target
}
