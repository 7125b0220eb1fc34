import { readFile, stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { and, eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { limitError } from '../common/limits.js'
import { type Change, changeTenant } from '../records/change.js'
import { SHARED } from '../records/shared.js'
import type { Records, UploadedFile } from '../records/types.js'
import { addVersion, inspectPlugin } from '../releases/upload.js'
import { drops } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { inspectLibrary } from '../versions/libraries.js'
import { findNewest } from '../versions/versions.js'
import { belongsToFormerTenant } from './former-tenants.js'
import { type Drop, libraryPin, type Owner } from './paths.js'

const ACTOR = 'drop folder'

type Content = typeof drops.$inferSelect

/**
 * Whether this content was uploaded before. Known content is uploaded again only when someone saves it while a server
 * watches, as when an edit is undone. A file that is found at startup may be older than an upload through the API, or
 * belong to a version that was deleted since.
 */
async function wasTaken(db: Db, { atStart }: Drop, { tenantId, hash, modifiedAt }: Content): Promise<boolean> {
  const taken = await db
    .select()
    .from(drops)
    .where(and(eq(drops.tenantId, tenantId), eq(drops.hash, hash)))
    .get()
  return taken !== undefined && (atStart || modifiedAt <= taken.modifiedAt)
}

async function inspect(
  records: Records,
  drop: Drop,
  { tenantId, modifiedAt }: Content,
  file: UploadedFile,
): Promise<(change: Change) => Promise<unknown>> {
  if (drop.isLibrary && tenantId === SHARED) {
    throw new StandinError(
      'invalid-input',
      'A shared plugin has no libraries. Make one file of it with "standin pack".',
    )
  }
  if (drop.isLibrary) return inspectLibrary(records, tenantId, libraryPin(file.filename), file)
  const inspected = await inspectPlugin(records, tenantId, file)
  return async (change) => {
    const newest = await findNewest(change.tx, tenantId, inspected.manifest.name)
    const overtaken = drop.atStart && newest && newest.createdBy !== ACTOR && newest.createdAt > modifiedAt
    return overtaken || addVersion(change, inspected, file.filename)
  }
}

/** Uploads the file unless its content was taken before. `last` is what this last returned for the same path. */
export async function takeFile(
  records: Records,
  tenant: Owner,
  drop: Drop,
  last?: string,
): Promise<string | undefined> {
  const { size, mtimeMs } = await stat(drop.path)
  const { fileBytes } = tenant.limits
  if (size > fileBytes) throw limitError('fileBytes', fileBytes, 'The file is too large', { code: 'too-large' })
  const file = { filename: basename(drop.path), bytes: await readFile(drop.path) }
  const hash = sha256(`${file.filename}/${sha256(file.bytes)}`)
  const content = { tenantId: tenant.id, hash, modifiedAt: Math.floor(mtimeMs) }
  const receipt = `${tenant.id} ${hash}`
  if (receipt === last || (await wasTaken(records.store.db, drop, content))) return receipt
  if (await belongsToFormerTenant(records.store.db, drop, content)) {
    records.log.warn(
      { tenant: drop.slug, file: drop.path },
      'A dropped file was left by a former tenant, and is skipped',
    )
    return undefined
  }
  const store = await inspect(records, drop, content, file)
  await changeTenant(records, { tenantId: tenant.id, actor: ACTOR }, async (change) => {
    if (await wasTaken(change.tx, drop, content)) return
    await store(change)
    await change.tx
      .insert(drops)
      .values(content)
      .onConflictDoUpdate({ target: [drops.tenantId, drops.hash], set: content })
  })
  return receipt
}
