import { and, eq, inArray } from 'drizzle-orm'
import { isRefusal, messageOf, StandinError } from '../common/errors.js'
import type { Inspected, Upload } from '../inspect/types.js'
import { SYSTEM } from '../records/audit.js'
import { announceChange, changeTenant } from '../records/change.js'
import { SHARED, storedVersionId } from '../records/shared.js'
import type { Records } from '../records/types.js'
import type { LoadedProgram } from '../sandbox/types.js'
import { programs, tenants, versions } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { uploadOf } from './inspection.js'
import { compiledColumns, compilerVersionOf, insertAssets } from './store-version.js'
import type { VersionRow } from './versions.js'

function gone(): StandinError {
  return new StandinError('not-found', 'This version of the plugin no longer exists.')
}

/** Recreates the upload of a stored version, with the libraries that it was pinned to. */
export async function storedUpload(
  db: Db,
  host: Pick<Records, 'site' | 'limits' | 'basePath'>,
  versionId: string,
): Promise<{ version: VersionRow; upload: Upload }> {
  const found = await db
    .select({ version: versions, source: programs.source, own: tenants.limits })
    .from(versions)
    .innerJoin(programs, eq(programs.versionId, versions.id))
    .innerJoin(tenants, eq(tenants.id, versions.tenantId))
    .where(eq(versions.id, versionId))
    .get()
  if (!found) throw gone()
  const { version, source, own } = found
  const limits = { ...host.limits, ...own }
  // The file was accepted once, so it must pass again, even if it is larger as UTF-8 or the limit has been lowered.
  limits.fileBytes = Math.max(limits.fileBytes, version.bytes)
  const terms = { tenantId: version.tenantId, limits, pins: version.manifest.libraries }
  return { version, upload: uploadOf(db, host, terms, { filename: version.filename, bytes: Buffer.from(source) }) }
}

/**
 * Stores a recompiled version. Of its manifest, only the style and the browser code change, because admins approved the
 * rest. The old assets stay, since pages in visitors' browsers still name them.
 */
function saveRebuilt(records: Records, version: VersionRow, rebuilt: Inspected): Promise<void> {
  const { style, browser } = rebuilt.manifest
  return changeTenant(records, { tenantId: version.tenantId, actor: SYSTEM }, async ({ tx, tenantId }) => {
    await tx
      .update(versions)
      .set({ manifest: { ...version.manifest, style, browser } })
      .where(eq(versions.id, version.id))
    await tx.update(programs).set(compiledColumns(records, rebuilt)).where(eq(programs.versionId, version.id))
    await insertAssets(tx, version, rebuilt)
    announceChange(tx, tenantId, version.name)
  })
}

async function rebuild(records: Records, versionId: string): Promise<LoadedProgram> {
  const { version, upload } = await storedUpload(records.store.db, records, versionId)
  const rebuilt = await records.inspector.rebuild(upload, version.manifest).catch((error) => {
    if (version.tenantId !== SHARED || !isRefusal(error)) throw error
    // The compiler's message quotes the source, and this one goes to a tenant's log.
    records.log.error(
      { plugin: version.name, version: version.number, error: error.message },
      'A shared plugin no longer compiles',
    )
    throw new StandinError(error.code, "The shared plugin could not be compiled. The server's log says why.")
  })
  await saveRebuilt(records, version, rebuilt).catch((error) =>
    records.log.warn({ versionId, error: messageOf(error) }, 'A rebuilt plugin could not be stored'),
  )
  return rebuilt.program
}

/** The rebuilds that are under way, by version id, so that workers which ask at the same time share one. */
export type Rebuilds = Map<string, Promise<LoadedProgram>>

/**
 * Reads a version's compiled program. One that is missing, or was made by another compiler, is compiled again first.
 */
export async function loadProgram(
  records: Records,
  rebuilds: Rebuilds,
  tenantId: string,
  liveId: string,
): Promise<LoadedProgram> {
  const versionId = storedVersionId(liveId)
  const { compilerVersion, compiled, bytecode } = programs
  const row = await records.store.db
    .select({ compilerVersion, compiled, bytecode })
    .from(programs)
    .where(and(eq(programs.versionId, versionId), inArray(programs.tenantId, [tenantId, SHARED])))
    .get()
  if (!row) throw gone()
  if (row.compiled && row.compilerVersion === compilerVersionOf(records)) {
    // A small Buffer is a view of memory shared with others, all of which would be copied to the worker.
    return { ...row.compiled, bytecode: row.bytecode ? new Uint8Array(row.bytecode) : undefined }
  }
  const rebuilding = rebuilds.get(versionId) ?? rebuild(records, versionId).finally(() => rebuilds.delete(versionId))
  rebuilds.set(versionId, rebuilding)
  return rebuilding
}
