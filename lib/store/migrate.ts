import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { StandinError } from '../common/errors.js'
import { distPath } from '../common/paths.js'
import type { Driver } from './types.js'

function readMigrations(): string[] {
  const folder = distPath('store/migrations')
  return readdirSync(folder)
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8'))
}

/** Applies all that is missing or nothing. Of servers that start together, the first does the work. */
export function migrate(driver: Driver, migrations = readMigrations()): Promise<void> {
  return driver.transaction('migrate', async ({ execute, migrate }) => {
    await migrate('create table if not exists "standin_migrations" ("number" integer primary key)')
    const applied = (await execute('select "number" from "standin_migrations"')).length
    if (applied > migrations.length) {
      throw new StandinError(
        'store-too-new',
        `The database was written by a newer release of Standin: its schema is number ${applied}, and this release ` +
          `knows up to ${migrations.length}. Upgrade Standin, or restore a backup made by this release.`,
      )
    }
    for (const [index, script] of migrations.entries()) {
      if (index >= applied) await migrate(`${script}\ninsert into "standin_migrations" values (${index + 1});`)
    }
  })
}
