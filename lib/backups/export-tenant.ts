import { createHash } from 'node:crypto'
import type { Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { and, eq, inArray, type SQL } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { quote } from '../compiler/diagnostics.js'
import { isTenant } from '../records/shared.js'
import { assets, documents, programs, storageUsage, tenants, versions } from '../store/schema.js'
import { type Row, readBatches } from '../store/tables.js'
import type { Db, Store } from '../store/types.js'
import { isVersion } from '../versions/versions.js'
import { EXPORTED, type ExportedName, FORMAT, type Header, VERSION } from './export-format.js'
import { readSharedHashes } from './shared-choices.js'

/** Leaves out drafts, and previews' scratch storage. */
function lastingRows(db: Db, tenantId: string): Partial<Record<ExportedName, SQL>> {
  const numbered = db.select({ id: versions.id }).from(versions).where(isVersion(tenantId))
  return {
    versions: isVersion(tenantId),
    programs: inArray(programs.versionId, numbered),
    assets: inArray(assets.versionId, numbered),
    documents: eq(documents.previewId, ''),
    storageUsage: eq(storageUsage.previewId, ''),
  }
}

/**
 * Turns a row into JSON. Of a program only the source is exported: the importing store compiles it itself, and so runs
 * no bytecode that came from a file.
 */
function encode(name: ExportedName, { tenantId: _tenantId, ...row }: Row): Row {
  if (name === 'programs') return { versionId: row.versionId, source: row.source }
  return name === 'assets' || name === 'media' ? { ...row, content: (row.content as Buffer).toString('base64') } : row
}

async function* exportLines(db: Db, tenant: Header['tenant']): AsyncGenerator<string> {
  const hash = createHash('sha256')
  const line = (value: object): string => {
    const text = `${JSON.stringify(value)}\n`
    hash.update(text)
    return text
  }
  yield line({
    format: FORMAT,
    version: VERSION,
    tenant,
    shared: await readSharedHashes(db, tenant.id),
  } satisfies Header)
  const lasting = lastingRows(db, tenant.id)
  for (const [name, table] of EXPORTED) {
    for await (const rows of readBatches(db, table, and(eq(table.tenantId, tenant.id), lasting[name]))) {
      for (const row of rows) yield line({ table: name, row: encode(name, row) })
    }
  }
  yield line({ sha256: hash.copy().digest('hex') })
}

/** Writes one tenant as it is at one moment, and ends `output`. Secret settings stay encrypted. */
export function exportTenant(store: Store, slug: string, output: Writable): Promise<void> {
  return store.snapshot(async (db) => {
    const tenant = await db
      .select()
      .from(tenants)
      .where(and(isTenant, eq(tenants.slug, slug)))
      .get()
    if (!tenant) throw new StandinError('not-found', `There is no tenant ${quote(slug)}.`)
    await pipeline(exportLines(db, tenant), output)
  })
}
