import { copyStore } from '../../backups/copy.js'
import { storeLocation } from '../../store/open.js'
import { usageError } from '../failure.js'
import { hostSettings } from '../settings.js'
import type { Report } from '../terminal.js'
import { copiedText, existing, offerReplace, secretFile, withStore } from './store.js'

export async function run(given: string | undefined, { replace }: { replace?: boolean }): Promise<Report> {
  const settings = hostSettings()
  const url = given ?? settings.databaseUrl ?? ''
  if (!/^postgres(ql)?:\/\//.test(url)) {
    throw usageError('Give the database as postgres://user:password@host/database, here or in DATABASE_URL.')
  }
  const copied = await withStore(existing(storeLocation({ dataDir: settings.dataDir })), (from) =>
    withStore({ url }, (into) => copyStore(from, into, { replace }).catch(offerReplace)),
  )
  const secret = settings.secret
    ? 'the same STANDIN_SECRET'
    : `the content of ${secretFile(settings)} as STANDIN_SECRET`
  return {
    json: copied,
    lines: [
      `Copied ${copiedText(copied)} to PostgreSQL. The SQLite file is left as it is.`,
      `Start every server with DATABASE_URL, and with ${secret}.`,
    ],
  }
}
