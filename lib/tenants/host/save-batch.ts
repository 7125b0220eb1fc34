import { eq, inArray } from 'drizzle-orm'
import type { StandinError } from '../../common/errors.js'
import { HOST } from '../../records/audit.js'
import type { TenantRow } from '../../records/change.js'
import { domains, tenants } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import { insertTenants } from '../write.js'
import { namesOf, readHolders } from './conflicts.js'
import { type Saving, saveOne } from './save-one.js'
import { firstName, madeSlug, type Wanted } from './wanted.js'

export type Outcome = 'created' | 'updated' | 'unchanged' | StandinError

type Stored = TenantRow & { domains: string[] }

/** Reads the stored tenants of the batch with their domains, by external id. */
async function readStored(db: Db, batch: Wanted[]): Promise<Map<string | null, Stored>> {
  const listed = inArray(
    tenants.externalId,
    batch.map(({ externalId }) => externalId),
  )
  const rows = await db.select().from(tenants).where(listed)
  const stored = new Map<string | null, Stored>(rows.map((row) => [row.externalId, { ...row, domains: [] }]))
  const owned = await db
    .select({ externalId: tenants.externalId, hostname: domains.hostname })
    .from(domains)
    .innerJoin(tenants, eq(tenants.id, domains.tenantId))
    .where(listed)
  for (const { externalId, hostname } of owned) stored.get(externalId)?.domains.push(hostname)
  return stored
}

function isUnchanged(stored: Stored, wanted: Wanted): boolean {
  const { slug = stored.slug, name = stored.name, suspended = stored.suspended, domains = stored.domains } = wanted
  const sameDomains = domains.length === stored.domains.length && domains.every((each) => stored.domains.includes(each))
  return slug === stored.slug && name === stored.name && suspended === stored.suspended && sameDomains
}

/**
 * Finds the new tenants whose slug and domains are all free, so that they can be inserted together. Each is mapped to a
 * copy with its slug and name filled in.
 */
async function findInsertable(
  db: Db,
  unknown: Wanted[],
): Promise<Map<Wanted, Wanted & { slug: string; name: string }>> {
  const completed = unknown.map((wanted) => {
    const name = firstName(wanted)
    return [wanted, { ...wanted, name, slug: wanted.slug ?? madeSlug(name, wanted.externalId) }] as const
  })
  const taken = new Set(
    (
      await readHolders(
        db,
        completed.flatMap(([, tenant]) => namesOf(tenant)),
      )
    ).keys(),
  )
  return new Map(
    completed.filter(([, tenant]) => {
      const isFree = !namesOf(tenant).some((name) => taken.has(name))
      taken.add(tenant.slug)
      return isFree
    }),
  )
}

/**
 * Saves tenants of which no two have the same id, slug or domain. Most are either unchanged or new, and those
 * cost a few statements for the whole batch. The others are saved one by one.
 */
export async function saveBatch(saving: Saving, batch: Wanted[]): Promise<Map<Wanted, Outcome>> {
  const { tx, at } = saving
  const stored = await readStored(tx, batch)
  const inserted = await findInsertable(
    tx,
    batch.filter(({ externalId }) => !stored.has(externalId)),
  )
  await insertTenants(tx, [...inserted.values()], HOST, at)

  const outcomes = new Map<Wanted, Outcome>()
  for (const wanted of batch) {
    const before = stored.get(wanted.externalId)
    if (inserted.has(wanted)) outcomes.set(wanted, 'created')
    else outcomes.set(wanted, before && isUnchanged(before, wanted) ? 'unchanged' : await saveOne(saving, wanted))
  }
  return outcomes
}
