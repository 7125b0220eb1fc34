import { sql } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { Inspected } from '../inspect/types.js'
import { type Change, changeTenant } from '../records/change.js'
import { isOwnHost } from '../records/own-hostnames.js'
import { SHARED } from '../records/shared.js'
import type { Author, Records, UploadedFile } from '../records/types.js'
import { plugins } from '../store/schema.js'
import { uploadOf } from '../versions/inspection.js'
import { admitUpload } from '../versions/quotas.js'
import { contentHash, insertVersion } from '../versions/store-version.js'
import { findNewest, showVersion, type Version } from '../versions/versions.js'
import { followLatest } from './latest.js'
import { createRelease, type Sharing } from './shared/release.js'

/** `created` is false when the content is that of the newest version. */
type Uploaded = Version & { created: boolean } & Pick<Inspected, 'trial'>

/** Compiles and checks a plugin. This is the slow half of an upload, and holds no lock. */
export async function inspectPlugin(records: Records, tenantId: string, file: UploadedFile): Promise<Inspected> {
  const limits = await admitUpload(records, tenantId)
  const upload = uploadOf(records.store.db, records, { tenantId, limits }, file)
  return records.inspector.plugin({ ...upload, isOwnHost: (host) => isOwnHost(records, host) })
}

/**
 * Stores an inspected plugin as a new version, unless the newest has the same content. The content of an older version
 * does make a new one, which `latest` then follows.
 */
export async function addVersion(
  change: Change,
  inspected: Inspected,
  filename: string,
  sharing: Sharing = {},
): Promise<Uploaded> {
  const { tx, tenantId, record } = change
  const { name } = inspected.manifest
  const newest = await findNewest(tx, tenantId, name)
  if (newest?.hash === contentHash(inspected)) return { ...showVersion(newest), created: false, trial: inspected.trial }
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
  if (tenantId === SHARED) await createRelease(change, row, sharing)
  else {
    await record('plugin.upload', name, { version: number, filename })
    await followLatest(change, row)
  }
  return { ...showVersion(row), created: true, trial: inspected.trial }
}

/**
 * Rejects with `conflict` if someone has uploaded other content since version `basedOn`, which is 0 for a new plugin.
 */
async function refuseOvertaken({ tx, tenantId }: Change, inspected: Inspected, basedOn: number): Promise<void> {
  const newest = await findNewest(tx, tenantId, inspected.manifest.name)
  if (!newest || (newest.number ?? 0) <= basedOn || newest.hash === contentHash(inspected)) return
  const message = `${newest.createdBy} has uploaded version ${newest.number} of "${newest.name}", which this is not based on.`
  throw new StandinError('conflict', `${message} Compare the two, then upload again.`)
}

/** Inspects and stores a plugin. With the tenant `SHARED` it is a shared plugin, and `sharing` says who gets it. */
export async function uploadPlugin(
  records: Records,
  by: Author,
  file: UploadedFile & { basedOn?: number },
  sharing?: Sharing,
): Promise<Uploaded> {
  const inspected = await inspectPlugin(records, by.tenantId, file)
  return changeTenant(records, by, async (change) => {
    if (file.basedOn !== undefined) await refuseOvertaken(change, inspected, file.basedOn)
    return addVersion(change, inspected, file.filename, sharing)
  })
}
