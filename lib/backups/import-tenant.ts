import type { Readable } from 'node:stream'
import { eq } from 'drizzle-orm'
import type { SQLiteTable } from 'drizzle-orm/sqlite-core'
import { isStandinError, StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { readMediaFile } from '../media/read-file.js'
import { SYSTEM, writeAudit } from '../records/audit.js'
import { TENANT_TOPIC } from '../records/change.js'
import { liveVersionId, storedVersionId } from '../records/shared.js'
import type { Records } from '../records/types.js'
import { createVault } from '../records/vault.js'
import { reseal } from '../releases/reseal.js'
import { mapChoices, type WithChoices } from '../releases/state.js'
import { newId } from '../store/id.js'
import { type Choice, domains, tenants } from '../store/schema.js'
import { batchSize, DATA_TABLES, type Row } from '../store/tables.js'
import type { Db, Store } from '../store/types.js'
import { readExternalId } from '../tenants/host/wanted.js'
import { checkSlug, readDomain } from '../tenants/names.js'
import type { StoredTenant } from '../tenants/read.js'
import { updateSearch } from '../tenants/write.js'
import type { ExportedName } from './export-format.js'
import { damaged, readExport } from './read-export.js'
import { findSharedChoice, type Importer, readWholeCatalog } from './shared-choices.js'

interface ImportOptions extends Pick<Records, 'consoleHostname' | 'tenantDomain'> {
  secret: string
  /** The secret of the store that made the export, where it differs. */
  sourceSecret?: string
  /** In place of the slug that the tenant had. */
  slug?: string
}

/** A copy beside its original must not take its domains, nor deliver its events a second time. */
const NOT_COPIED: ExportedName[] = ['domains', 'deliveries']

/** Media is checked as an upload is. It keeps its name, by which settings refer to it. */
function importedMedia({ name, content: base64 }: Row): Row {
  const { contentType, content } = readMediaFile(String(name), Buffer.from(String(base64), 'base64'))
  return { contentType, content, bytes: content.length }
}

/**
 * Fits a row to this store, or gives undefined for one that has no place here. No row, whatever the file says, belongs
 * to or refers to another tenant.
 */
function rowAdapter(
  options: ImportOptions,
  sourceId: string,
  to: Importer,
): (name: ExportedName, row: Row) => Row | undefined {
  const { tenantId } = to
  const from = { vault: createVault(options.sourceSecret ?? options.secret), tenantId: sourceId }
  // A copy needs new ids. They keep their time prefix, so that they sort as before.
  const idFor = (id: unknown): string =>
    tenantId === sourceId ? String(id) : String(id).slice(0, -12) + sha256(tenantId + id).slice(0, 12)
  const versionIds = new Set<unknown>()
  const versionFor = (id: unknown): string => {
    if (!versionIds.has(id)) throw damaged('it refers to a version that it does not hold')
    return idFor(id)
  }
  /** Maps the version id of a log line or figure. That version may be deleted or shared, and so not in the export. */
  const ranAs = (id: string): string =>
    storedVersionId(id) === id ? idFor(id) : liveVersionId(tenantId, storedVersionId(id))

  return (name, given) => {
    if (name === 'offers' && !to.catalog.has(String(given.name))) return undefined
    const row: Row = { ...given, tenantId }
    if (name === 'versions') versionIds.add(given.id)
    if (given.id && name !== 'documents') row.id = idFor(given.id)
    if (given.versionId)
      row.versionId =
        name === 'logs' || name === 'health' ? ranAs(String(given.versionId)) : versionFor(given.versionId)
    const adaptChoice = (choice: Choice): Choice => {
      const resealed = reseal(choice, from, to, name === 'history')
      if (choice.shared) return findSharedChoice(to, String(given.point), resealed)
      return { ...resealed, versionId: versionFor(choice.versionId) }
    }
    try {
      if (given.plugins) Object.assign(row, mapChoices(given as unknown as WithChoices, adaptChoice))
    } catch (error) {
      // This past state needs a shared plugin that the store lacks. A rollback would skip it, so it is left out.
      if (name === 'history' && isStandinError(error, 'unknown-plugin')) return undefined
      throw error
    }
    if (name === 'assets') row.content = Buffer.from(String(given.content), 'base64')
    if (name === 'media') Object.assign(row, importedMedia(given))
    if (name === 'programs') Object.assign(row, { compilerVersion: null, compiled: null, bytecode: null })
    return row
  }
}

async function checkDomain(tx: Db, options: ImportOptions, { hostname }: Row): Promise<void> {
  if (!(await tx.$count(domains, eq(domains.hostname, readDomain(options, String(hostname)))))) return
  throw new StandinError('already-exists', `"${hostname}" is another tenant's domain here. Remove it there first.`)
}

async function freeExternalId(tx: Db, given: unknown): Promise<string> {
  const externalId = readExternalId(given)
  const holder = await tx.select().from(tenants).where(eq(tenants.externalId, externalId)).get()
  if (!holder) return externalId
  throw new StandinError(
    'already-exists',
    `The tenant "${holder.slug}" here has the export's externalId "${externalId}". Delete that tenant first.`,
  )
}

async function insertRows(tx: Db, rows: AsyncIterable<[SQLiteTable, Row]>): Promise<void> {
  let batch: { table: SQLiteTable; rows: Row[] } | undefined
  for await (const [table, row] of rows) {
    if (batch?.table !== table || batch.rows.length >= batchSize(table)) {
      if (batch) await tx.insert(batch.table).values(batch.rows)
      batch = { table, rows: [] }
    }
    batch.rows.push(row)
  }
  if (batch) await tx.insert(batch.table).values(batch.rows)
}

/**
 * Imports an export in one transaction. The tenant keeps its id, unless the store has that id already: then the import
 * is a copy with a new one.
 */
export async function importTenant(store: Store, input: Readable, options: ImportOptions): Promise<StoredTenant> {
  const { tenant: source, shared: hashes, rows } = await readExport(input)
  const { slug = source.slug } = options
  checkSlug(options, slug)
  return store.transaction(`slug ${slug}`, async (tx) => {
    if (await tx.$count(tenants, eq(tenants.slug, slug))) {
      throw new StandinError('already-exists', `There is already a tenant "${slug}". Import under another slug.`)
    }
    const isCopy = (await tx.$count(tenants, eq(tenants.id, source.id))) > 0
    const id = isCopy ? newId() : source.id
    // The host's id stays with the original.
    const externalId = isCopy || source.externalId == null ? null : await freeExternalId(tx, source.externalId)
    const catalog = await readWholeCatalog(tx)
    const adapt = rowAdapter(options, source.id, { catalog, hashes, vault: createVault(options.secret), tenantId: id })

    async function* adapted(): AsyncGenerator<[SQLiteTable, Row]> {
      yield [tenants, { ...source, id, slug, externalId }]
      for await (const [name, row] of rows) {
        if (isCopy && NOT_COPIED.includes(name)) continue
        if (name === 'domains') await checkDomain(tx, options, row)
        const fitted = adapt(name, row)
        if (fitted) yield [DATA_TABLES[name], fitted]
      }
    }

    await insertRows(tx, adapted()).catch((error) => {
      throw isStandinError(error) ? error : damaged('a row does not fit its table', error)
    })
    const tenant = await updateSearch(tx, id)
    await writeAudit(tx, { tenantId: id, actor: SYSTEM, action: 'tenant.import', subject: slug })
    tx.announce(TENANT_TOPIC, id)
    return tenant
  })
}
