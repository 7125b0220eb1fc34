/** The way in to this folder, which keeps Standin's tenants in step with those in the host's own database. */
import { eq, isNotNull } from 'drizzle-orm'
import { isStandinError, StandinError } from '../../common/errors.js'
import type { ExternalId, Tenant } from '../../points/types.js'
import { HOST } from '../../records/audit.js'
import type { TenantRow } from '../../records/change.js'
import { tenantForHost } from '../../records/live.js'
import type { Records } from '../../records/types.js'
import { inBatches } from '../../store/queries.js'
import { tenants } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { Hostnames } from '../names.js'
import { deleteTenant } from '../write.js'
import { findConflicts } from './conflicts.js'
import { saveBatch } from './save-batch.js'
import type { Saving } from './save-one.js'
import type { HostTenant, HostTenants, SaveOptions, SyncReport } from './types.js'
import { readExternalId, readHostTenant, type Wanted } from './wanted.js'

type Parts = Hostnames & Pick<Records, 'store' | 'now'>

/** Small enough that other writers, who wait for a batch on SQLite, do not wait long. */
const BATCH_SIZE = 250
const ATTEMPTS = 3

function findRow(db: Db, externalId: string): Promise<TenantRow | undefined> {
  return db.select().from(tenants).where(eq(tenants.externalId, externalId)).get()
}

/**
 * Runs a save under a lock that all of the host's saves share, across servers. The console does not take that lock, so
 * it can create or delete a tenant between a save's reads and its writes. The database then refuses the write, and the
 * save starts again.
 */
async function withSaveLock<Result>(
  { store, now }: Parts,
  { adopt }: SaveOptions,
  work: (saving: Saving) => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await store.transaction('host tenants', (tx) => work({ tx, adopt, at: now() }))
    } catch (error) {
      const overtaken = isStandinError(error, 'already-exists') || isStandinError(error, 'not-found')
      if (!overtaken || attempt === ATTEMPTS) throw error
    }
  }
}

async function save(parts: Parts, given: HostTenant, options: SaveOptions): Promise<Tenant> {
  const wanted = readHostTenant(parts, given)
  const saved = await withSaveLock(parts, options, async (saving) => {
    const outcome = (await saveBatch(saving, [wanted])).get(wanted)
    return outcome instanceof StandinError ? outcome : ((await findRow(saving.tx, wanted.externalId)) as TenantRow)
  })
  if (saved instanceof StandinError) throw saved
  // If another server has just saved the same, nothing was written here, and this server may not have heard yet.
  await parts.store.catchUp()
  return tenantForHost(saved)
}

async function findUnlisted(db: Db, given: HostTenant[]): Promise<string[]> {
  // A tenant that was refused is still listed.
  const listed = new Set(given.map((tenant) => String(tenant?.externalId)))
  const rows = await db.select({ id: tenants.externalId }).from(tenants).where(isNotNull(tenants.externalId))
  return rows.flatMap(({ id }) => (id === null || listed.has(id) ? [] : id)).sort()
}

async function sync(parts: Parts, given: HostTenant[], options: SaveOptions): Promise<SyncReport> {
  const { store } = parts
  const report: SyncReport = { created: 0, updated: 0, unchanged: 0, refused: [], unlisted: [] }
  const refuse = (tenant: HostTenant, { code, message }: Pick<StandinError, 'code' | 'message'>): void =>
    void report.refused.push({ tenant, code, message })

  const valid: Wanted[] = []
  for (const tenant of given) {
    try {
      valid.push(readHostTenant(parts, tenant))
    } catch (error) {
      if (!isStandinError(error)) throw error
      refuse(tenant, error)
    }
  }
  const conflicts = await findConflicts(store.db, valid)
  for (const [wanted, message] of conflicts) refuse(wanted.given, { code: 'already-exists', message })

  for (const batch of inBatches(
    valid.filter((wanted) => !conflicts.has(wanted)),
    BATCH_SIZE,
  )) {
    for (const [wanted, outcome] of await withSaveLock(parts, options, (saving) => saveBatch(saving, batch))) {
      if (typeof outcome === 'string') report[outcome]++
      else refuse(wanted.given, outcome)
    }
  }
  await store.catchUp()
  return { ...report, unlisted: await findUnlisted(store.db, given) }
}

async function remove(parts: Parts, externalId: ExternalId): Promise<boolean> {
  const row = await findRow(parts.store.db, readExternalId(externalId))
  if (!row) return false
  try {
    await deleteTenant(parts, { tenantId: row.id, actor: HOST })
    return true
  } catch (error) {
    if (isStandinError(error, 'not-found')) return false
    throw error
  }
}

export function createHostTenants(parts: Parts): HostTenants {
  return {
    save: (tenant, options) => save(parts, tenant, options),
    sync: (list, options) => sync(parts, list, options),
    remove: (externalId) => remove(parts, externalId),
  }
}
