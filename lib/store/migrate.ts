import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { StandinError } from '../common/errors.js'
import { distPath } from '../common/paths.js'
import type { Driver, Execute, MigrationOptions } from './types.js'

export function readMigrations(): string[] {
  const folder = distPath('store/migrations')
  return readdirSync(folder)
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8'))
}

/** Every table that a store can have. The host's own tables may have the same prefix. */
export function tableNames(): string[] {
  const created = readMigrations()
    .join('')
    .matchAll(/create table "(\w+)"/g)
  return ['standin_migrations', ...Array.from(created, ([, name]) => name as string)]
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

/**
 * Applies the missing migrations in one transaction, and returns how many there were. When servers start together, the
 * first does the work. On a store that is up to date it only reads, so it needs no right to change tables.
 */
export async function migrate(
  driver: Driver,
  options: MigrationOptions,
  migrations = readMigrations(),
): Promise<number> {
  let applied = 0
  await driver.migration(async ({ execute, run, isEmpty }) => {
    if (isEmpty) await run('create table "standin_migrations" ("number" integer primary key)')
    applied = await countApplied(execute, migrations.length)
    for (const [index, script] of migrations.entries()) {
      if (index >= applied) await run(`${script}\ninsert into "standin_migrations" values (${index + 1});`)
    }
  }, options)
  return migrations.length - applied
}

/** Rejects unless the store has exactly this release's schema. It is for readers that must not migrate it. */
export async function requireMigrated(driver: Driver): Promise<void> {
  if (!(await driver.findTables())) throw new StandinError('not-found', 'The database has no tables of Standin yet.')
  const known = readMigrations().length
  if ((await countApplied(driver.execute, known)) === known) return
  throw new StandinError('conflict', 'The database is that of an older release. Try this on a restored backup of it.')
}
