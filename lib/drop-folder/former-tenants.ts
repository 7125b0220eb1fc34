/** When a tenant is deleted or gets another slug, its folder stays on disk. The next tenant of that slug must not get its files. */
import { eq } from 'drizzle-orm'
import { drops, marks } from '../store/schema.js'
import type { Db } from '../store/types.js'
import type { Drop } from './paths.js'

interface Deletion {
  at: number
  /**
   * The hashes of the files that were taken. Times are not enough, because a deployment can give every file a new one.
   */
  hashes: string[]
}

const markOf = (slug: string): string => `deleted ${slug}`

async function readDeletion(db: Db, slug: string): Promise<Deletion | undefined> {
  const mark = await db
    .select()
    .from(marks)
    .where(eq(marks.name, markOf(slug)))
    .get()
  return mark && JSON.parse(mark.value)
}

/** Records that a tenant has given up its slug. Call it before the tenant's rows are deleted. */
export async function noteSlugLeft(tx: Db, tenant: { id: string; slug: string }, at: number): Promise<void> {
  const earlier = (await readDeletion(tx, tenant.slug))?.hashes ?? []
  const taken = await tx.select().from(drops).where(eq(drops.tenantId, tenant.id))
  const deletion: Deletion = { at, hashes: [...earlier, ...taken.map(({ hash }) => hash)] }
  const mark = { name: markOf(tenant.slug), value: JSON.stringify(deletion) }
  await tx.insert(marks).values(mark).onConflictDoUpdate({ target: marks.name, set: mark })
}

export async function belongsToFormerTenant(
  db: Db,
  drop: Drop,
  file: { hash: string; modifiedAt: number },
): Promise<boolean> {
  const deletion = await readDeletion(db, drop.slug)
  if (!deletion) return false
  return file.modifiedAt <= deletion.at || (drop.atStart && deletion.hashes.includes(file.hash))
}
