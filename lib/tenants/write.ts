import { and, eq } from 'drizzle-orm'
import { isStandinError, StandinError } from '../common/errors.js'
import { normalizeHostname } from '../common/hostname.js'
import { DEFAULT_LIMITS, type Limits } from '../common/limits.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import { noteSlugLeft } from '../drop-folder/former-tenants.js'
import { writeAudit } from '../records/audit.js'
import { type Change, changeTenant, readTenantRow, TENANT_TOPIC, tenantLock } from '../records/change.js'
import type { Author, Records } from '../records/types.js'
import { despiteDeadlocks } from '../store/errors.js'
import { newId } from '../store/id.js'
import { inBatches } from '../store/queries.js'
import { domains, tenants } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import { checkSlug, readDomain, readName, searchText } from './names.js'
import { readTenant, type StoredTenant } from './read.js'

interface NewTenant {
  slug: string
  name: string
}

interface CheckedTenant extends NewTenant {
  externalId?: string
  domains?: string[]
  suspended?: boolean
}

/** Inserts up to a few hundred tenants in a fixed number of statements, and gives their ids in order. */
export async function insertTenants(
  tx: Transaction,
  list: CheckedTenant[],
  actor: string,
  at: number,
): Promise<string[]> {
  if (!list.length) return []
  const made = list.map((tenant) => ({ ...tenant, id: newId(), search: searchText(tenant) }))
  await tx.insert(tenants).values(
    made.map(({ id, slug, name, externalId, suspended, search }) => ({
      id,
      slug,
      name,
      externalId,
      suspended,
      search,
      createdAt: at,
    })),
  )
  const owned = made.flatMap(({ id, domains = [] }) => domains.map((hostname) => ({ hostname, tenantId: id })))
  for (const batch of inBatches(owned)) await tx.insert(domains).values(batch)
  await writeAudit(
    tx,
    ...made.map(({ id, slug, name }) => ({
      tenantId: id,
      actor,
      action: 'tenant.create',
      subject: slug,
      details: { name },
      at,
    })),
  )
  for (const { id } of made) tx.announce(TENANT_TOPIC, id)
  return made.map(({ id }) => id)
}

export async function insertTenant(
  records: Records,
  tx: Transaction,
  actor: string,
  { slug, name }: NewTenant,
): Promise<StoredTenant> {
  checkSlug(records, slug)
  const [id] = await insertTenants(tx, [{ slug, name: readName(name) }], actor, records.now()).catch((error) => {
    if (!isStandinError(error, 'already-exists')) throw error
    throw new StandinError('already-exists', `There is already a tenant "${slug}". Choose another slug.`)
  })
  return readTenant(tx, id as string)
}

export function createTenant(records: Records, actor: string, tenant: NewTenant): Promise<StoredTenant> {
  return records.store.transaction(`slug ${tenant.slug}`, (tx) => insertTenant(records, tx, actor, tenant))
}

/** Call it after any change to a tenant's names. It gives the tenant as it now is. */
export async function updateSearch(tx: Db, tenantId: string): Promise<StoredTenant> {
  const tenant = await readTenant(tx, tenantId)
  await tx
    .update(tenants)
    .set({ search: searchText(tenant) })
    .where(eq(tenants.id, tenantId))
  return tenant
}

function editTenant(records: Records, by: Author, edit: (change: Change) => Promise<void>): Promise<StoredTenant> {
  return changeTenant(records, by, async (change) => {
    await edit(change)
    return updateSearch(change.tx, by.tenantId)
  })
}

async function setFields({ tx, tenantId }: Change, fields: Partial<Change['tenant']>): Promise<void> {
  await tx.update(tenants).set(fields).where(eq(tenants.id, tenantId))
}

export function updateTenant(
  records: Records,
  by: Author,
  given: { name?: string; suspended?: boolean },
): Promise<StoredTenant> {
  return editTenant(records, by, async (change) => {
    const { tenant, record } = change
    const { suspended = tenant.suspended } = given
    const name = readName(given.name ?? tenant.name)
    await setFields(change, { name, suspended })
    if (name !== tenant.name) await record('tenant.rename', tenant.slug, { from: tenant.name, to: name })
    if (suspended !== tenant.suspended) await record(suspended ? 'tenant.suspend' : 'tenant.reinstate', tenant.slug)
    if (suspended && !tenant.suspended) {
      await records.notify(change.tx, { type: 'tenant.suspended', tenantId: tenant.id, data: { by: by.actor } })
    }
  })
}

function checkLimits(limits: Partial<Limits>): void {
  for (const [name, value] of Object.entries(limits)) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      const hint = didYouMean(name, Object.keys(DEFAULT_LIMITS))
      throw new StandinError('invalid-input', `${quote(name)} is not a limit.${hint}`)
    }
    if (!Number.isSafeInteger(value) || value < 1) {
      throw new StandinError('invalid-input', `The limit ${name} must be a whole number above 0, not ${quote(value)}.`)
    }
  }
}

/** Replaces the tenant's own limits. */
export function setLimits(records: Records, by: Author, limits: Partial<Limits>): Promise<StoredTenant> {
  return editTenant(records, by, async (change) => {
    checkLimits(limits)
    await setFields(change, { limits })
    await change.record('tenant.limits', change.tenant.slug, limits)
  })
}

export function addDomain(records: Records, by: Author, domain: string): Promise<StoredTenant> {
  return editTenant(records, by, async ({ tx, tenantId, record }) => {
    const hostname = readDomain(records, domain)
    const [added] = await tx.insert(domains).values({ hostname, tenantId }).onConflictDoNothing().returning()
    if (added) return record('domain.add', hostname)
    if (!(await tx.$count(domains, and(eq(domains.hostname, hostname), eq(domains.tenantId, tenantId))))) {
      throw new StandinError('already-exists', `"${hostname}" is another tenant's domain. Remove it there first.`)
    }
  })
}

export function removeDomain(records: Records, by: Author, domain: string): Promise<StoredTenant> {
  return editTenant(records, by, async ({ tx, tenantId, record }) => {
    const own = and(eq(domains.hostname, normalizeHostname(domain)), eq(domains.tenantId, tenantId))
    const [removed] = await tx.delete(domains).where(own).returning()
    if (!removed) throw new StandinError('not-found', `${quote(domain)} is not a domain of this tenant.`)
    await record('domain.remove', removed.hostname)
  })
}

/** Deletes a tenant with all that it has, its audit included. The deletion is recorded in the platform's audit. */
export function deleteTenant(
  { store, now }: Pick<Records, 'store' | 'now'>,
  { tenantId, actor }: Author,
): Promise<void> {
  async function remove(tx: Transaction): Promise<void> {
    const tenant = await readTenantRow(tx, tenantId)
    const { slug, name, externalId } = tenant
    const at = now()
    await noteSlugLeft(tx, tenant, at)
    await tx.delete(tenants).where(eq(tenants.id, tenantId))
    const details = { id: tenantId, name, ...(externalId !== null && { externalId }) }
    await writeAudit(tx, { tenantId: null, actor, action: 'tenant.delete', subject: slug, details, at })
    tx.announce(TENANT_TOPIC, tenantId)
  }
  // It can deadlock, because it cascades to logs and figures, which are written without the tenant's lock.
  return despiteDeadlocks(() => store.transaction(tenantLock(tenantId), remove))
}
