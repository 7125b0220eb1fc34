/** Finds the tenants of one list that contradict each other. Saving them all would move a name at every sync. */
import { eq, inArray } from 'drizzle-orm'
import { inBatches } from '../../store/queries.js'
import { domains, tenants } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { Wanted } from './wanted.js'

/** A domain has a dot and a slug has none, so the two kinds can share one map. */
export const namesOf = ({ slug, domains = [] }: Wanted): string[] => (slug ? [slug, ...domains] : domains)

/** The external id of the tenant that has each of these slugs and domains. A name that is free has no entry. */
export async function readHolders(db: Db, names: string[]): Promise<Map<string, string | null>> {
  const holders = new Map<string, string | null>()
  const { externalId } = tenants
  for (const batch of inBatches(names)) {
    const bySlug = await db.select({ name: tenants.slug, externalId }).from(tenants).where(inArray(tenants.slug, batch))
    const byDomain = await db
      .select({ name: domains.hostname, externalId })
      .from(domains)
      .innerJoin(tenants, eq(tenants.id, domains.tenantId))
      .where(inArray(domains.hostname, batch))
    for (const row of [...bySlug, ...byDomain]) holders.set(row.name, row.externalId)
  }
  return holders
}

/**
 * Gives the reason for each tenant that must be left out. A name that several claim stays with the one that has it, or
 * else goes to the first in the list.
 */
export async function findConflicts(db: Db, list: Wanted[]): Promise<Map<Wanted, string>> {
  const reasons = new Map<Wanted, string>()
  const ids = new Set<string>()
  const claims = new Map<string, Wanted[]>()
  for (const wanted of list) {
    if (ids.has(wanted.externalId)) {
      reasons.set(wanted, `The externalId "${wanted.externalId}" is in the list twice. Only the first was taken.`)
      continue
    }
    ids.add(wanted.externalId)
    for (const name of namesOf(wanted)) claims.set(name, (claims.get(name) ?? []).concat(wanted))
  }
  const contested = new Map([...claims].filter(([, claimants]) => claimants.length > 1))
  const holders = await readHolders(db, [...contested.keys()])
  for (const [name, claimants] of contested) {
    const winner = claimants.find(({ externalId }) => externalId === holders.get(name)) ?? (claimants[0] as Wanted)
    for (const loser of claimants.filter((each) => each !== winner)) {
      reasons.set(loser, `The list also gives "${name}" to the tenant "${winner.externalId}". Give it to one of them.`)
    }
  }
  return reasons
}
