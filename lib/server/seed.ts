import { eq } from 'drizzle-orm'
import { isRefusal, isStandinError } from '../common/errors.js'
import { type DropFolder, watchDropFolder } from '../drop-folder/watch.js'
import type { Seed } from '../points/config.js'
import { SYSTEM } from '../records/audit.js'
import { isTenant, SHARED, splitKey } from '../records/shared.js'
import type { Records } from '../records/types.js'
import { activate } from '../releases/activate.js'
import type { RequestedPlugin } from '../releases/choose.js'
import { setTerms } from '../releases/shared/offer.js'
import { marks, tenants } from '../store/schema.js'
import { insertTenant } from '../tenants/write.js'
import { getVersion } from '../versions/versions.js'

/** This mark is `begun` between storing the tenants and their activations, so that a start after a crash resumes. */
const MARK = 'seed'

/** Stores the seed's tenants in an empty store, and tells whether their activations are still to be made. */
function seedTenants(records: Records, seed: Seed): Promise<boolean> {
  return records.store.transaction(MARK, async (tx) => {
    const mark = await tx.select().from(marks).where(eq(marks.name, MARK)).get()
    if (mark) return mark.value === 'begun'
    const isEmpty = (await tx.$count(tenants, isTenant)) === 0
    await tx.insert(marks).values({ name: MARK, value: isEmpty ? 'begun' : 'done' })
    if (isEmpty) for (const tenant of seed.tenants) await insertTenant(records, tx, SYSTEM, tenant)
    return isEmpty
  })
}

async function seedPoint(records: Records, tenantId: string, point: string, names: string[]): Promise<void> {
  const plugins: RequestedPlugin[] = []
  for (const { name, shared } of names.map(splitKey)) {
    const { manifest } = await getVersion(records, shared ? SHARED : tenantId, name, 'latest')
    plugins.push({ name, shared, version: 'latest', grant: manifest.capabilities })
  }
  // At any other revision, another server or an admin has been here already.
  await activate(records, { tenantId, actor: SYSTEM }, { point, plugins, revision: 0 })
}

async function seedActivations(records: Records, seed: Seed): Promise<void> {
  for (const name of seed.copyable ?? []) {
    await setTerms(records, SYSTEM, name, { copyable: true }).catch((error) => {
      if (!isStandinError(error, 'not-found')) throw error
      records.log.error({ plugin: name }, 'The seed names a shared plugin that is not in the drop folder')
    })
  }
  for (const { slug, activations = {} } of seed.tenants) {
    const tenant = records.lookup.bySlug(slug)
    if (!tenant) continue
    for (const [point, names] of Object.entries(activations)) {
      await seedPoint(records, tenant.id, point, names).catch((error) => {
        if (!isRefusal(error)) throw error
        if (error.code === 'conflict') return
        records.log.error({ tenant: slug, point, error: error.message }, 'An activation of the seed was refused')
      })
    }
  }
  await records.store.db.update(marks).set({ value: 'done' }).where(eq(marks.name, MARK))
}

/** Gives an empty store the seed's tenants, takes the drop folder's files, activates the seed's, and goes on watching. */
export async function seedAndWatch(
  records: Records,
  { seed, folder }: { seed?: Seed; folder: string },
): Promise<DropFolder> {
  const unfinished = seed && (await seedTenants(records, seed))
  // Here and below, another server that starts at the same time may have done the work.
  await records.store.catchUp()
  const dropFolder = await watchDropFolder(records, folder)
  try {
    if (unfinished) await seedActivations(records, seed)
    await records.store.catchUp()
    return dropFolder
  } catch (error) {
    await dropFolder.close()
    throw error
  }
}
