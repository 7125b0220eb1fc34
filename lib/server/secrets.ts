import { randomBytes, randomUUID } from 'node:crypto'
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { messageOf, StandinError } from '../common/errors.js'
import type { Settings } from './settings.js'

export interface Secrets {
  secret: string
  adminToken: string
}

/** The file appears whole or not at all, and of servers that start together the first one wins. */
function generate(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 })
  const draft = `${path}.${randomUUID()}`
  try {
    writeFileSync(draft, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true })
    linkSync(draft, path)
  } catch (error) {
    if (!existsSync(path)) throw error
  } finally {
    rmSync(draft, { force: true })
  }
}

function keptIn(path: string, variable: string): string {
  try {
    if (!existsSync(path)) generate(path)
    const value = readFileSync(path, 'utf8').trim()
    if (!value) throw new Error('the file is empty')
    return value
  } catch (cause) {
    const fix = `Set ${variable}, or let STANDIN_DATA_DIR name a folder in which this file can be made.`
    throw new StandinError('config-invalid', `${path} cannot be used (${messageOf(cause)}). ${fix}`, { cause })
  }
}

/** Gives the secrets that the operator set, or else those in the data folder, which are generated on first use. */
export function loadSecrets({ dataDir, secret, adminToken }: Settings): Secrets {
  return {
    secret: secret ?? keptIn(join(dataDir, 'secret'), 'STANDIN_SECRET'),
    adminToken: adminToken ?? keptIn(join(dataDir, 'admin-token'), 'STANDIN_ADMIN_TOKEN'),
  }
}
