import { eq } from 'drizzle-orm'
import { ERROR_STATUS, isStandinError } from '../common/errors.js'
import { type DropFolder, watchDropFolder } from '../drop-folder/watch.js'
import type { Seed } from '../points/config.js'
import { SYSTEM } from '../records/audit.js'
import type { Catalog } from '../records/types.js'
import { activate } from '../releases/activate.js'
import type { Wish } from '../releases/choose.js'
import { marks, tenants } from '../store/schema.js'
import { insertTenant } from '../tenants/write.js'
import { getVersion } from '../versions/versions.js'

/** `begun` from when the tenants are stored until their activations are, so that a start after a crash goes on. */
const MARK = 'seed'

/** Tells whether the activations are still to be made. */
function seedTenants(catalog: Catalog, seed: Seed): Promise<boolean> {
  return catalog.store.transaction(MARK, async (tx) => {
    const mark = await tx.select().from(marks).where(eq(marks.name, MARK)).get()
    if (mark) return mark.value === 'begun'
    const isEmpty = (await tx.$count(tenants)) === 0
    await tx.insert(marks).values({ name: MARK, value: isEmpty ? 'begun' : 'done' })
    if (isEmpty) for (const tenant of seed.tenants) await insertTenant(catalog, tx, SYSTEM, tenant)
    return isEmpty
  })
}

async function seedPoint(catalog: Catalog, tenantId: string, point: string, names: string[]): Promise<void> {
  const plugins: Wish[] = []
  for (const name of names) {
    const { manifest } = await getVersion(catalog, tenantId, name, 'latest')
    plugins.push({ name, version: 'latest', grant: manifest.capabilities })
  }
  // At any other revision, another server or an admin has been here already.
  await activate(catalog, { tenantId, actor: SYSTEM }, { point, plugins, revision: 0 })
}

async function seedActivations(catalog: Catalog, seed: Seed): Promise<void> {
  for (const { slug, activations = {} } of seed.tenants) {
    const tenant = catalog.lookup.bySlug(slug)
    if (!tenant) continue
    for (const [point, names] of Object.entries(activations)) {
      await seedPoint(catalog, tenant.id, point, names).catch((error) => {
        if (!isStandinError(error) || ERROR_STATUS[error.code] >= 500) throw error
        if (error.code === 'conflict') return
        catalog.log.error({ tenant: slug, point, error: error.message }, 'An activation of the seed was refused')
      })
    }
  }
  await catalog.store.db.update(marks).set({ value: 'done' }).where(eq(marks.name, MARK))
}

/** Gives an empty store the seed's tenants, takes the drop folder's files, activates the seed's, and goes on watching. */
export async function seedAndWatch(
  catalog: Catalog,
  { seed, folder }: { seed?: Seed; folder: string },
): Promise<DropFolder> {
  const unfinished = seed && (await seedTenants(catalog, seed))
  // Here and below, another server that starts at the same time may have done the work.
  await catalog.store.catchUp()
  const dropFolder = await watchDropFolder(catalog, folder)
  try {
    if (unfinished) await seedActivations(catalog, seed)
    await catalog.store.catchUp()
    return dropFolder
  } catch (error) {
    await dropFolder.close()
    throw error
  }
}
