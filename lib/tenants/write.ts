import { and, eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { normalizeHostname } from '../common/hostname.js'
import { DEFAULT_LIMITS, type Limits } from '../common/limits.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import { noteDeletion } from '../drop-folder/former-tenants.js'
import { writeAudit } from '../records/audit.js'
import { type Change, changeTenant, TENANT_TOPIC } from '../records/change.js'
import type { Author, Records } from '../records/types.js'
import { domains, tenants } from '../store/schema.js'
import type { Transaction } from '../store/types.js'
import { checkSlug, readDomain, readName, searchText } from './names.js'
import { readTenant, type StoredTenant, showTenant } from './read.js'

interface NewTenant {
  slug: string
  name: string
}

export async function insertTenant(
  records: Records,
  tx: Transaction,
  actor: string,
  given: NewTenant,
): Promise<StoredTenant> {
  const { slug } = given
  checkSlug(records, slug)
  const name = readName(given.name)
  const at = records.now()
  const [row] = await tx
    .insert(tenants)
    .values({ slug, name, search: searchText({ slug, name }), createdAt: at })
    .onConflictDoNothing()
    .returning()
  if (!row) throw new StandinError('already-exists', `There is already a tenant "${slug}". Choose another slug.`)
  await writeAudit(tx, { tenantId: row.id, actor, action: 'tenant.create', subject: slug, details: { name }, at })
  tx.announce(TENANT_TOPIC, row.id)
  return showTenant(row, [])
}

export function createTenant(records: Records, actor: string, tenant: NewTenant): Promise<StoredTenant> {
  return records.store.transaction(`slug ${tenant.slug}`, (tx) => insertTenant(records, tx, actor, tenant))
}

function editTenant(records: Records, by: Author, edit: (change: Change) => Promise<void>): Promise<StoredTenant> {
  return changeTenant(records, by, async (change) => {
    await edit(change)
    const tenant = await readTenant(change.tx, by.tenantId)
    await setFields(change, { search: searchText(tenant, tenant.domains) })
    return tenant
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

/** The tenant's own audit goes with it. The platform's keeps the deletion. */
export function deleteTenant(records: Records, by: Author): Promise<void> {
  return changeTenant(records, by, async (change) => {
    const { tx, tenant, actor } = change
    const { id, slug, name } = tenant
    await noteDeletion(change)
    await tx.delete(tenants).where(eq(tenants.id, id))
    const entry = { actor, action: 'tenant.delete', subject: slug, details: { id, name }, at: records.now() }
    await writeAudit(tx, { tenantId: null, ...entry })
    tx.announce(TENANT_TOPIC, id)
  })
}
