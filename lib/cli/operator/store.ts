import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Copied } from '../../backups/copy.js'
import { POSTGRES_URL, type Settings } from '../../server/settings.js'
import { openStore, type StoreLocation } from '../../store/open.js'
import type { Store } from '../../store/types.js'
import { addFix, usageError } from '../failure.js'
import { count } from '../terminal.js'

/** Creates the store when there is none. A command's statements have no time limit: a restore can empty large tables. */
export async function withStore<Result>(
  location: StoreLocation,
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  const store = await openStore('url' in location ? { ...location, timeoutMs: 0 } : location)
  return work(store).finally(store.close)
}

/** Throws if there is no store. Otherwise a command in the wrong folder would make an empty one and report success. */
export function existing(location: StoreLocation): StoreLocation {
  if ('url' in location || existsSync(location.file)) return location
  throw usageError(
    `There is no ${location.file}. Run this where the server runs, or set STANDIN_DATA_DIR or STANDIN_DATABASE_URL.`,
  )
}

export function postgresUrl(url = ''): string {
  if (POSTGRES_URL.test(url)) return url
  throw usageError('Give the database as postgres://user:password@host/database, here or in STANDIN_DATABASE_URL.')
}

export function secretFile({ dataDir }: Settings): string {
  return join(dataDir, 'secret')
}

/** The servers' secret, or an empty text where it is not to be found. */
export function findSecret(settings: Settings): string {
  const file = secretFile(settings)
  return settings.secret ?? (existsSync(file) ? readFileSync(file, 'utf8').trim() : '')
}

/** Gives the servers' secret, or throws. A command never generates one, because no server would have it. */
export function currentSecret(settings: Settings): string {
  const file = secretFile(settings)
  const secret = findSecret(settings)
  if (secret) return secret
  throw usageError(`The servers' secret is neither in STANDIN_SECRET nor in ${file}. Set STANDIN_SECRET.`)
}

export const offerReplace = addFix('already-exists', 'To replace its data, add --replace.')

export function copiedText({ tenants, rows }: Copied): string {
  return `${count(tenants, 'tenant')} (${count(rows, 'row')})`
}
