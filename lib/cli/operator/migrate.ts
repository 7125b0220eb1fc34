import { migrateStore, storeLocation } from '../../store/open.js'
import { usageError } from '../failure.js'
import { hostSettings } from '../settings.js'
import { count, type Report } from '../terminal.js'
import { postgresUrl } from './store.js'

export async function run(url: string | undefined, { grant = [] }: { grant?: string[] }): Promise<Report> {
  const location = url === undefined ? storeLocation(hostSettings()) : { url: postgresUrl(url) }
  if (grant.length && 'file' in location) {
    throw usageError('--grant is for PostgreSQL. Give its URL, here or in STANDIN_DATABASE_URL.')
  }
  const notes: string[] = []
  const note = (_details: object, message: string): void => void notes.push(message)
  const applied = await migrateStore(location, { log: { info: note, warn: note, error: note }, grantTo: grant })
  return {
    json: { applied, granted: grant, notes },
    lines: [
      ...notes,
      applied ? `Applied ${count(applied, 'migration')}.` : 'The store is up to date.',
      ...grant.map((role) => `The role ${role} can read and write its rows.`),
    ],
  }
}
