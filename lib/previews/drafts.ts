import { and, eq, inArray, lte, type SQL } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { quote, START } from '../compiler/diagnostics.js'
import { changeTenant } from '../records/change.js'
import { HOUR } from '../records/time.js'
import type { Author, Records, UploadedFile } from '../records/types.js'
import { inspectPlugin } from '../releases/upload.js'
import { drafts, versions } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { insertVersion } from '../versions/store-version.js'
import type { Version } from '../versions/versions.js'
import { authorOf } from './author.js'
import { type PreviewToken, signPreview, type View } from './token.js'

const LIFETIME = 12 * HOUR

function isDraft(by: Author, name: string): SQL | undefined {
  return and(eq(drafts.tenantId, by.tenantId), eq(drafts.name, name), eq(drafts.author, authorOf(by)))
}

function noSuchDraft(name: string): StandinError {
  return new StandinError('not-found', `You have no draft of ${quote(name)}.`)
}

/** Deletes the saves of the matching drafts, which cascades to the drafts. Returns whether there were any. */
async function discard(db: Db, which: SQL | undefined): Promise<boolean> {
  const saves = db.select({ id: drafts.versionId }).from(drafts).where(which)
  return (await db.delete(versions).where(inArray(versions.id, saves)).returning({ id: versions.id })).length > 0
}

/** Replaces the author's draft of the plugin. The links of earlier saves show the new one. */
export async function saveDraft(
  records: Records,
  by: Author,
  file: UploadedFile,
  { data, editing }: View = {},
): Promise<Pick<Version, 'name' | 'manifest' | 'warnings'> & PreviewToken> {
  const inspected = await inspectPlugin(records, by.tenantId, file)
  const { manifest, warnings } = inspected
  const { name } = manifest
  const { id, expiresAt } = await changeTenant(records, by, async (change) => {
    const { tx, tenantId } = change
    const before = await tx.select().from(drafts).where(isDraft(by, name)).get()
    await discard(tx, isDraft(by, name))
    // The warnings go to the author in the answer and are not stored, because `showRefusal` uses their column.
    const save = await insertVersion(change, { ...inspected, warnings: [] }, { filename: file.filename, number: null })
    const draft = { id: before?.id, tenantId, name, author: authorOf(by), expiresAt: records.now() + LIFETIME }
    return tx
      .insert(drafts)
      .values({ ...draft, versionId: save.id })
      .returning()
      .get()
  })
  return {
    name,
    manifest,
    warnings,
    ...(await signPreview(records, by.tenantId, { draft: true, id, expiresAt, data, editing })),
  }
}

/**
 * Stores with a draft's last good save why a later one was refused, for the preview to show. The next good save clears
 * it.
 */
export function showRefusal(records: Records, by: Author, name: string, message: string): Promise<void> {
  return changeTenant(records, by, async ({ tx }) => {
    const saves = tx.select({ id: drafts.versionId }).from(drafts).where(isDraft(by, name))
    const changed = await tx
      .update(versions)
      .set({ warnings: [{ ...START, message }] })
      .where(inArray(versions.id, saves))
      .returning({ id: versions.id })
    if (changed.length === 0) throw noSuchDraft(name)
  })
}

export function deleteDraft(records: Records, by: Author, name: string): Promise<void> {
  return changeTenant(records, by, async ({ tx }) => {
    if (!(await discard(tx, isDraft(by, name)))) throw noSuchDraft(name)
  })
}

export async function discardExpiredDrafts({ store, now }: Records): Promise<void> {
  await discard(store.db, lte(drafts.expiresAt, now()))
}
