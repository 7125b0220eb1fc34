import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { isStandinError, StandinError } from '../common/errors.js'
import { distPath } from '../common/paths.js'
import type { Driver, Execute } from './types.js'

export function readMigrations(): string[] {
  const folder = distPath('store/migrations')
  return readdirSync(folder)
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8'))
}

async function countApplied(execute: Execute, known: number): Promise<number> {
  const applied = (await execute('select "number" from "standin_migrations"')).length
  if (applied <= known) return applied
  throw new StandinError(
    'store-too-new',
    `The database was written by a newer release of Standin: its schema is number ${applied}, and this release ` +
      `knows up to ${known}. Upgrade Standin, or restore a backup made by this release.`,
  )
}

/** Applies all that is missing or nothing. Of servers that start together, the first does the work. */
export function migrate(driver: Driver, migrations = readMigrations()): Promise<void> {
  return driver.transaction('migrate', async ({ execute, migrate }) => {
    await migrate('create table if not exists "standin_migrations" ("number" integer primary key)')
    const applied = await countApplied(execute, migrations.length)
    for (const [index, script] of migrations.entries()) {
      if (index >= applied) await migrate(`${script}\ninsert into "standin_migrations" values (${index + 1});`)
    }
  })
}

/** For a reader that must not migrate. */
export async function requireMigrated(execute: Execute): Promise<void> {
  const known = readMigrations().length
  const applied = await countApplied(execute, known).catch((error) => {
    if (isStandinError(error)) throw error
    throw new StandinError('not-found', 'The database has no tables of Standin yet.', { cause: error })
  })
  if (applied === known) return
  throw new StandinError('conflict', 'The database is that of an older release. Try this on a restored backup of it.')
}
