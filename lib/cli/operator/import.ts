import { createReadStream, statSync } from 'node:fs'
import { importTenant } from '../../backups/import-tenant.js'
import { normalizeHostname } from '../../common/hostname.js'
import { storeLocation } from '../../store/open.js'
import { addFix, usageError } from '../failure.js'
import { hostSettings } from '../settings.js'
import type { Report } from '../terminal.js'
import { currentSecret, existing, withStore } from './store.js'

export async function run(file: string, { as }: { as?: string }): Promise<Report> {
  if (statSync(file).isDirectory()) throw usageError(`${file} is a folder, not a file.`)
  const settings = hostSettings()
  const location = existing(storeLocation(settings))
  const options = {
    slug: as,
    secret: currentSecret(settings),
    sourceSecret: process.env.STANDIN_SOURCE_SECRET?.trim() || undefined,
    consoleHostname: normalizeHostname(settings.consoleUrl.hostname),
    tenantDomain: settings.tenantDomain,
  }
  const { id, slug, name } = await withStore(location, (store) =>
    importTenant(store, createReadStream(file), options),
  ).catch(addFix('invalid-input', "Another site's secret goes in STANDIN_SOURCE_SECRET, and another slug after --as."))
  return {
    json: { tenant: { id, slug, name } },
    lines: [`Imported ${name} as ${slug}. It is served now. Invite its members in the console.`],
  }
}
