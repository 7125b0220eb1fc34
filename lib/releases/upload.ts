import { sql } from 'drizzle-orm'
import type { Inspected } from '../inspect/types.js'
import { type Change, changeTenant } from '../records/change.js'
import { SHARED } from '../records/shared.js'
import type { Author, Records, UploadedFile } from '../records/types.js'
import { plugins } from '../store/schema.js'
import { uploadOf } from '../versions/inspection.js'
import { admitUpload } from '../versions/quotas.js'
import { contentHash, insertVersion } from '../versions/store-version.js'
import { findNewest, showVersion, type Version } from '../versions/versions.js'
import { followLatest } from './latest.js'
import { type Sharing, share } from './shared/release.js'

/** `created` is false when the content is that of the newest version. */
type Uploaded = Version & { created: boolean }

/** The slow half of an upload, during which nothing is locked. */
export async function inspectPlugin(records: Records, tenantId: string, file: UploadedFile): Promise<Inspected> {
  const limits = await admitUpload(records, tenantId)
  return records.inspector.plugin(uploadOf(records.store.db, records, { tenantId, limits }, file))
}

/** Going back to an older version's content makes a new version, which `latest` then follows. */
export async function addVersion(
  change: Change,
  inspected: Inspected,
  filename: string,
  sharing: Sharing = {},
): Promise<Uploaded> {
  const { tx, tenantId, record } = change
  const { name } = inspected.manifest
  const newest = await findNewest(tx, tenantId, name)
  if (newest?.hash === contentHash(inspected)) return { ...showVersion(newest), created: false }
  const { number } = await tx
    .insert(plugins)
    .values({ tenantId, name, lastNumber: 1 })
    .onConflictDoUpdate({
      target: [plugins.tenantId, plugins.name],
      set: { lastNumber: sql`${plugins.lastNumber} + 1` },
    })
    .returning({ number: plugins.lastNumber })
    .get()
  const row = await insertVersion(change, inspected, { filename, number })
  if (tenantId === SHARED) await share(change, row, sharing)
  else {
    await record('plugin.upload', name, { version: number, filename })
    await followLatest(change, row)
  }
  return { ...showVersion(row), created: true }
}

/** With the tenant `SHARED` it is a shared plugin, and `sharing` says who gets it. */
export async function uploadPlugin(
  records: Records,
  by: Author,
  file: UploadedFile,
  sharing?: Sharing,
): Promise<Uploaded> {
  const inspected = await inspectPlugin(records, by.tenantId, file)
  return changeTenant(records, by, (change) => addVersion(change, inspected, file.filename, sharing))
}
