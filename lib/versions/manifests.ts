import { inArray } from 'drizzle-orm'
import type { Manifest } from '../inspect/types.js'
import { inBatches } from '../store/queries.js'
import { type Choice, versions } from '../store/schema.js'
import type { Db } from '../store/types.js'

/** Reads the manifests of the chosen versions, by version id. */
export async function readManifests(db: Db, choices: Choice[]): Promise<Map<string, Manifest>> {
  const manifests = new Map<string, Manifest>()
  for (const batch of inBatches([...new Set(choices.map(({ versionId }) => versionId))])) {
    const rows = await db
      .select({ id: versions.id, manifest: versions.manifest })
      .from(versions)
      .where(inArray(versions.id, batch))
    for (const { id, manifest } of rows) manifests.set(id, manifest)
  }
  return manifests
}
