import { and, eq, inArray } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { type Change, changeTenant } from '../records/change.js'
import type { Author, Records } from '../records/types.js'
import { inBatches } from '../store/queries.js'
import { activations, type Choice, history, schedules, suspensions, versions } from '../store/schema.js'
import { isVersion, readVersion } from './versions.js'

async function refuseInUse({ tx, tenantId }: Change, doomed: (choice: Choice) => boolean): Promise<void> {
  const refuse = (plugins: Choice[] | undefined, use: string): void => {
    const used = plugins?.find(doomed)
    if (used) throw new StandinError('in-use', `Version ${used.version} of "${used.name}" is ${use}`)
  }
  for (const { point, plugins, rollout } of await tx
    .select()
    .from(activations)
    .where(eq(activations.tenantId, tenantId))) {
    refuse(plugins, `live at "${point}". Activate something else there first.`)
    refuse(rollout?.plugins, `being rolled out at "${point}". Stop the rollout first.`)
  }
  for (const { point, plugins } of await tx.select().from(schedules).where(eq(schedules.tenantId, tenantId))) {
    refuse(plugins, `scheduled for "${point}". Cancel that first.`)
  }
}

/**
 * Deletes versions that are not in use. States in the history that need one of them are deleted too, so that a rollback
 * goes to the state before.
 */
async function deleteVersions(change: Change, ids: string[]): Promise<void> {
  const { tx, tenantId } = change
  const doomed = (choice: Choice): boolean => ids.includes(choice.versionId)
  await refuseInUse(change, doomed)
  const own = eq(history.tenantId, tenantId)
  for (const { point, revision, plugins } of await tx.select().from(history).where(own)) {
    if (!plugins.some(doomed)) continue
    await tx.delete(history).where(and(own, eq(history.point, point), eq(history.revision, revision)))
  }
  for (const batch of inBatches(ids)) {
    await tx.delete(suspensions).where(inArray(suspensions.versionId, batch))
    await tx.delete(versions).where(inArray(versions.id, batch))
  }
}

export function deleteVersion(records: Records, by: Author, name: string, version: number | 'latest'): Promise<void> {
  return changeTenant(records, by, async (change) => {
    const { id, number } = await readVersion(change.tx, by.tenantId, { name, version })
    await deleteVersions(change, [id])
    await change.record('version.delete', name, { version: number })
  })
}

/** Deletes all versions of a plugin. Its storage stays, for the next upload of that name. */
export function deletePlugin(records: Records, by: Author, name: string): Promise<void> {
  return changeTenant(records, by, async (change) => {
    await readVersion(change.tx, by.tenantId, { name })
    const all = await change.tx.select({ id: versions.id }).from(versions).where(isVersion(by.tenantId, name))
    await deleteVersions(
      change,
      all.map(({ id }) => id),
    )
    await change.record('plugin.delete', name, { versions: all.length })
  })
}
