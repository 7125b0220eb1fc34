import { copyStore } from '../../backups/copy.js'
import { storeLocation } from '../../store/open.js'
import { hostSettings } from '../settings.js'
import type { Report } from '../terminal.js'
import { copiedText, existing, offerReplace, postgresUrl, secretFile, withStore } from './store.js'

export async function run(given: string | undefined, { replace }: { replace?: boolean }): Promise<Report> {
  const settings = hostSettings()
  const url = postgresUrl(given ?? settings.databaseUrl)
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
      `Start every server with STANDIN_DATABASE_URL, and with ${secret}.`,
    ],
  }
}
