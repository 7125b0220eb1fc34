/**
 * Saves a tenant that exists already, or that takes a slug or domain from another. The host decides who has a name, but
 * a tenant that loses one is never deleted: it may only have been renamed, so it keeps everything else.
 */
import { and, eq, type SQL } from 'drizzle-orm'
import { StandinError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { noteSlugLeft } from '../../drop-folder/former-tenants.js'
import { HOST, writeAudit } from '../../records/audit.js'
import { TENANT_TOPIC, type TenantRow } from '../../records/change.js'
import { domains, tenants } from '../../store/schema.js'
import type { Transaction } from '../../store/types.js'
import { readTenant } from '../read.js'
import { insertTenants, updateSearch } from '../write.js'
import { readHolders } from './conflicts.js'
import type { SaveOptions } from './types.js'
import { firstName, madeSlug, type Wanted } from './wanted.js'

export interface Saving extends SaveOptions {
  tx: Transaction
  at: number
}

function findRow({ tx }: Saving, where: SQL): Promise<TenantRow | undefined> {
  return tx.select().from(tenants).where(where).get()
}

function record(
  { tx, at }: Saving,
  tenantId: string,
  action: string,
  subject: string,
  details?: JsonObject,
): Promise<void> {
  tx.announce(TENANT_TOPIC, tenantId)
  return writeAudit(tx, { tenantId, actor: HOST, action, subject, details, at })
}

async function freeSlug(saving: Saving, name: string, externalId: string): Promise<string> {
  for (let attempt = 0; ; attempt++) {
    const slug = madeSlug(name, externalId, attempt)
    if (!(await findRow(saving, eq(tenants.slug, slug)))) return slug
  }
}

async function changeSlug(saving: Saving, row: TenantRow, slug: string, action: string): Promise<void> {
  await noteSlugLeft(saving.tx, row, saving.at)
  await saving.tx.update(tenants).set({ slug }).where(eq(tenants.id, row.id))
  await record(saving, row.id, action, row.slug, { to: slug })
}

async function moveAside(saving: Saving, holder: TenantRow): Promise<void> {
  await changeSlug(saving, holder, await freeSlug(saving, holder.name, holder.externalId ?? ''), 'tenant.displace')
  await updateSearch(saving.tx, holder.id)
}

async function setDomains(saving: Saving, tenantId: string, wanted: string[]): Promise<void> {
  const { tx } = saving
  const own = (await readTenant(tx, tenantId)).domains
  for (const hostname of own.filter((each) => !wanted.includes(each))) {
    await tx.delete(domains).where(and(eq(domains.hostname, hostname), eq(domains.tenantId, tenantId)))
    await record(saving, tenantId, 'domain.remove', hostname)
  }
  for (const hostname of wanted.filter((each) => !own.includes(each))) {
    const [former] = await tx.delete(domains).where(eq(domains.hostname, hostname)).returning()
    if (former) {
      await record(saving, former.tenantId, 'domain.remove', hostname)
      await updateSearch(tx, former.tenantId)
    }
    await tx.insert(domains).values({ hostname, tenantId })
    await record(saving, tenantId, 'domain.add', hostname)
  }
}

/** Creates the tenant without its domains, since some may first have to be taken from other tenants. */
async function create(saving: Saving, wanted: Wanted): Promise<string> {
  const name = firstName(wanted)
  const slug = wanted.slug ?? (await freeSlug(saving, name, wanted.externalId))
  const [id] = await insertTenants(saving.tx, [{ ...wanted, slug, name, domains: [] }], HOST, saving.at)
  return id as string
}

async function update(saving: Saving, row: TenantRow, wanted: Wanted): Promise<void> {
  const { externalId, slug = row.slug, name = row.name, suspended = row.suspended } = wanted
  if (slug !== row.slug) await changeSlug(saving, row, slug, 'tenant.move')
  await saving.tx
    .update(tenants)
    .set({ externalId, name: wanted.name, suspended: wanted.suspended })
    .where(eq(tenants.id, row.id))
  if (row.externalId === null) await record(saving, row.id, 'tenant.adopt', slug, { externalId })
  if (name !== row.name) await record(saving, row.id, 'tenant.rename', slug, { from: row.name, to: name })
  if (suspended !== row.suspended) await record(saving, row.id, suspended ? 'tenant.suspend' : 'tenant.reinstate', slug)
}

/**
 * Says why the tenant cannot be saved: its slug or a domain belongs to a tenant without an external id. That may be the
 * same customer or a former one, and only the host can tell which.
 */
async function findRefusal(
  { tx }: Saving,
  wanted: Wanted,
  own: TenantRow | undefined,
  holder: TenantRow | undefined,
): Promise<string | undefined> {
  if (holder && holder.id !== own?.id && holder.externalId === null) {
    const fix = own
      ? `If it is the same customer, remove the tenant "${wanted.externalId}" and save it again with { adopt: true }.`
      : 'If it is the same customer, pass { adopt: true }.'
    return `The slug "${holder.slug}" belongs to a tenant without an externalId. ${fix} If not, delete it in the console.`
  }
  const kept = own && wanted.domains ? (await readTenant(tx, own.id)).domains : []
  for (const [domain, externalId] of await readHolders(tx, wanted.domains ?? [])) {
    if (externalId === null && !kept.includes(domain)) {
      return `The domain "${domain}" belongs to a tenant without an externalId. Remove it there first.`
    }
  }
  return undefined
}

/** A refusal is returned, not thrown, and comes before any write, so that the transaction can go on with the others. */
export async function saveOne(saving: Saving, wanted: Wanted): Promise<'created' | 'updated' | StandinError> {
  const { externalId, slug } = wanted
  const holder = slug === undefined ? undefined : await findRow(saving, eq(tenants.slug, slug))
  const adopted = saving.adopt && holder?.externalId === null ? holder : undefined
  const own = (await findRow(saving, eq(tenants.externalId, externalId))) ?? adopted
  const refusal = await findRefusal(saving, wanted, own, holder)
  if (refusal) return new StandinError('already-exists', refusal)

  if (holder && holder.id !== own?.id) await moveAside(saving, holder)
  if (own) await update(saving, own, wanted)
  const id = own?.id ?? (await create(saving, wanted))
  if (wanted.domains) await setDomains(saving, id, wanted.domains)
  await updateSearch(saving.tx, id)
  return own ? 'updated' : 'created'
}
