/**
 * A server on PostgreSQL keeps a list of the tenants in its data folder. If it starts while the database is down, it
 * can then still tell the host whose request it is serving. The list holds no activation, setting or secret.
 */

import { randomUUID } from 'node:crypto'
import { readFileSync, statSync } from 'node:fs'
import { mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { sha256 } from '../common/hash.js'
import { DEFAULT_LIMITS } from '../common/limits.js'
import { startRoutine } from '../common/routine.js'
import { TENANT_TOPIC } from '../records/change.js'
import { type LiveTenant, type Lookup, tenantForHost } from '../records/live.js'
import { isTenant } from '../records/shared.js'
import { DAY, HOUR } from '../records/time.js'
import type { Records } from '../records/types.js'
import { domains, tenants } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { createLookupTable } from '../tenants/lookup/table.js'
import type { Settings } from './settings.js'

const WRITE_EVERY_MS = 5000
/** While this server was stopped, a slug or a domain may have passed to another tenant. */
const TRUSTED_MS = DAY

interface List {
  database: string
  tenants: (Omit<LiveTenant, 'limits' | 'points'> & { domains: string[] })[]
}

const fileOf = ({ dataDir }: Settings): string => join(dataDir, 'tenants.json')

/** Tells databases apart without the credentials, which may change and must not be written down. */
const databaseOf = ({ databaseUrl = '' }: Settings): string => sha256(databaseUrl.replace(/^.*@/, ''))

async function readTenants(db: Db): Promise<List['tenants']> {
  const rows = await db.select().from(tenants).where(isTenant)
  const byId = new Map(
    rows.map((row) => [row.id, { ...tenantForHost(row), suspended: row.suspended, domains: [] as string[] }]),
  )
  for (const { tenantId, hostname } of await db.select().from(domains)) byId.get(tenantId)?.domains.push(hostname)
  return [...byId.values()]
}

async function writeList(settings: Settings, list: List): Promise<void> {
  const draft = `${fileOf(settings)}.${randomUUID()}`
  await mkdir(settings.dataDir, { recursive: true, mode: 0o700 })
  try {
    await writeFile(draft, JSON.stringify(list), { mode: 0o600 })
    await rename(draft, fileOf(settings))
  } finally {
    await rm(draft, { force: true })
  }
}

/** Keeps the list up to date until it is closed. A data folder that cannot be written costs only a warning. */
export async function rememberTenants(
  { store, log }: Records,
  settings: Settings,
): Promise<{ close(): Promise<void> }> {
  let hasChanged = true
  let writtenAt = 0
  const unsubscribe = store.subscribe(TENANT_TOPIC, () => {
    hasChanged = true
  })
  const routine = startRoutine('list of tenants', WRITE_EVERY_MS, log, async () => {
    if (!hasChanged && Date.now() - writtenAt < HOUR) return
    hasChanged = false
    writtenAt = 0
    await writeList(settings, { database: databaseOf(settings), tenants: await store.snapshot(readTenants) })
    writtenAt = Date.now()
  })
  await routine.run()
  return {
    async close() {
      unsubscribe()
      await routine.run()
      await routine.stop()
    },
  }
}

/** Undefined when the list is missing, damaged, too old, or that of another database. */
export function recallTenants(settings: Settings): Lookup | undefined {
  try {
    if (Date.now() - statSync(fileOf(settings)).mtimeMs > TRUSTED_MS) return undefined
    const list: List = JSON.parse(readFileSync(fileOf(settings), 'utf8'))
    if (list.database !== databaseOf(settings)) return undefined
    const lookup = createLookupTable(settings.tenantDomain)
    const inactive = { limits: DEFAULT_LIMITS, points: new Map() }
    const entries = list.tenants.map(({ domains, ...tenant }) => ({ tenant: { ...tenant, ...inactive }, domains }))
    lookup.replace(undefined, entries)
    return lookup
  } catch {
    return undefined
  }
}
