import { randomUUID } from 'node:crypto'
import { createWriteStream, existsSync, mkdirSync, openSync, renameSync, rmSync } from 'node:fs'
import { dirname } from 'node:path'
import { exportTenant } from '../../backups/export-tenant.js'
import { StandinError } from '../../common/errors.js'
import { storeLocation } from '../../store/open.js'
import { hostSettings } from '../settings.js'
import type { Report } from '../terminal.js'
import { existing, withStore } from './store.js'

export async function run(tenant: string, file: string): Promise<Report> {
  const location = existing(storeLocation(hostSettings()))
  if (existsSync(file)) throw new StandinError('already-exists', `${file} exists already. Name a new file.`)
  mkdirSync(dirname(file), { recursive: true })
  const draft = `${file}.${randomUUID()}`
  const output = createWriteStream(draft, { fd: openSync(draft, 'wx', 0o600), flush: true })
  try {
    await withStore(location, (store) => exportTenant(store, tenant, output))
    renameSync(draft, file)
  } finally {
    output.destroy()
    rmSync(draft, { force: true })
  }
  return {
    json: { tenant, file },
    lines: [`Exported ${tenant} to ${file}, without its members. Its secret settings stay encrypted.`],
  }
}
