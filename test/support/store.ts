import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { openStore, type StoreLocation } from '../../lib/store/open.js'
import type { Store } from '../../lib/store/types.js'
import { afterFile } from './after-file.js'
import { type Postgres, startPostgres } from './postgres.js'

type Kind = Store['kind']

/** For `describe.each`. */
export const STORE_KINDS: Kind[] = ['sqlite', 'postgres']

/** `TEST_STORE=postgres` runs on PostgreSQL every test that names no database. */
const DEFAULT_KIND: Kind = process.env.TEST_STORE === 'postgres' ? 'postgres' : 'sqlite'

let postgres: Promise<Postgres> | undefined

/** The PostgreSQL of this test file, started when it is first needed. */
export function testPostgres() {
  if (postgres) return postgres
  const starting = startPostgres()
  postgres = starting
  afterFile(async () => {
    postgres = undefined
    await (await starting).remove()
  })
  return starting
}

/** A folder that is removed after the test file. */
export function testFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'standin-store-'))
  afterFile(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** An empty database that is removed after the test file. */
export async function testLocation(kind = DEFAULT_KIND): Promise<StoreLocation> {
  if (kind === 'postgres') return { url: await (await testPostgres()).createDatabase() }
  return { file: join(testFolder(), 'standin.db') }
}

/** A store that is closed after the test file. Open one location twice to stand for two servers. */
export async function openTestStore(where: Kind | StoreLocation = DEFAULT_KIND) {
  const store = await openStore(typeof where === 'string' ? await testLocation(where) : where)
  afterFile(() => store.close())
  return store
}
