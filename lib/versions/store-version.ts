import { sha256 } from '../common/hash.js'
import { COMPILER_VERSION } from '../compiler/version.js'
import type { Inspected } from '../inspect/types.js'
import type { Change } from '../records/change.js'
import type { Records } from '../records/types.js'
import { inBatches } from '../store/queries.js'
import { assets, programs, versions } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { checkPins } from './libraries.js'
import { checkRoom } from './quotas.js'
import type { VersionRow } from './versions.js'

/** Identifies a version's content. The libraries count too, so the same source with other libraries is new content. */
export function contentHash({ source, manifest }: Inspected): string {
  return sha256(JSON.stringify(manifest.libraries) + source)
}

/**
 * Identifies what compiled a program. The base path is part of it, because compiled code holds the URLs of its assets.
 */
export function compilerVersionOf({ basePath }: Records): string {
  return COMPILER_VERSION + basePath
}

export function compiledColumns(records: Records, { program }: Inspected): Partial<typeof programs.$inferInsert> {
  const { bytecode, ...compiled } = program
  return { compilerVersion: compilerVersionOf(records), compiled, bytecode: bytecode ? Buffer.from(bytecode) : null }
}

export async function insertAssets(tx: Db, { id, tenantId }: VersionRow, inspected: Inspected): Promise<void> {
  for (const batch of inBatches(inspected.assets)) {
    const rows = batch.map((asset) => ({ ...asset, versionId: id, tenantId, content: Buffer.from(asset.content) }))
    await tx.insert(assets).values(rows).onConflictDoNothing()
  }
}

/** Stores a version with its program and assets. With a null `number`, it is the save of a draft. */
export async function insertVersion(
  change: Change,
  inspected: Inspected,
  { filename, number }: Pick<VersionRow, 'filename' | 'number'>,
): Promise<VersionRow> {
  const { records, tx, tenantId, actor } = change
  const { source, manifest, warnings } = inspected
  const bytes = Buffer.byteLength(source)
  await checkRoom(change, bytes)
  await checkPins(change, manifest.libraries)
  const content = { filename, hash: contentHash(inspected), bytes, manifest, warnings }
  const row = await tx
    .insert(versions)
    .values({ tenantId, name: manifest.name, number, ...content, createdBy: actor, createdAt: records.now() })
    .returning()
    .get()
  await tx.insert(programs).values({ versionId: row.id, tenantId, source, ...compiledColumns(records, inspected) })
  await insertAssets(tx, row, inspected)
  return row
}
