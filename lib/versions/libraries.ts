import { and, eq, getTableColumns, gt, or } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { LibraryPin } from '../compiler/types.js'
import { type Change, changeTenant } from '../records/change.js'
import { isoTime } from '../records/time.js'
import type { Author, Records, UploadedFile } from '../records/types.js'
import { contains, mapPage, type Page, type PageQuery, readPage } from '../store/queries.js'
import { libraries, versions } from '../store/schema.js'
import { isLibrary, readLibrary, uploadOf } from './inspection.js'
import { admitUpload, checkRoom } from './quotas.js'

export interface Library extends LibraryPin {
  filename: string
  bytes: number
  /** The libraries that this one imports. */
  libraries: LibraryPin[]
  createdAt: string
  createdBy: string
}

type Row = typeof libraries.$inferSelect

function showLibrary(row: Omit<Row, 'source'>): Library {
  const { name, version, filename, bytes, libraries, createdAt, createdBy } = row
  return { name, version, filename, bytes, libraries, createdAt: isoTime(createdAt), createdBy }
}

function label({ name, version }: LibraryPin): string {
  return `${name}@${version}`
}

/** Checks that the imported libraries still exist, since one can be deleted while the file is being inspected. */
export async function checkPins({ tx, tenantId }: Change, pins: LibraryPin[]): Promise<void> {
  for (const pin of pins) {
    if (await tx.$count(libraries, isLibrary(tenantId, pin))) continue
    throw new StandinError('conflict', `The library ${label(pin)} was deleted during the upload. Upload again.`)
  }
}

/** Inspects a library, which is slow and holds no lock. Returns the function that stores it within a `Change`. */
export async function inspectLibrary(
  records: Records,
  tenantId: string,
  { name, version }: LibraryPin,
  file: UploadedFile,
): Promise<(change: Change) => Promise<Library & { created: boolean }>> {
  const pin = { name, version }
  const limits = await admitUpload(records, tenantId)
  const { source, libraries: pins } = await records.inspector.library(
    uploadOf(records.store.db, records, { tenantId, limits }, file),
    pin,
  )
  return async (change) => {
    const { tx, actor, record } = change
    const existing = await tx.select().from(libraries).where(isLibrary(tenantId, pin)).get()
    if (existing?.source === source) return { ...showLibrary(existing), created: false }
    if (existing) {
      throw new StandinError('already-exists', `${label(pin)} exists with other content. Give this a higher version.`)
    }
    const stored = { filename: file.filename, bytes: Buffer.byteLength(source) }
    await checkRoom(change, stored.bytes)
    await checkPins(change, pins)
    const row = { tenantId, ...pin, ...stored, source, libraries: pins, createdBy: actor, createdAt: records.now() }
    await tx.insert(libraries).values(row)
    await record('library.upload', label(pin), stored)
    return { ...showLibrary(row), created: true }
  }
}

export async function uploadLibrary(
  records: Records,
  by: Author,
  pin: LibraryPin,
  file: UploadedFile,
): Promise<Library & { created: boolean }> {
  return changeTenant(records, by, await inspectLibrary(records, by.tenantId, pin, file))
}

export async function listLibraries(
  { store }: Records,
  tenantId: string,
  query: PageQuery = {},
): Promise<Page<Library>> {
  const { source: _source, ...columns } = getTableColumns(libraries)
  const [name = '', version = ''] = query.cursor?.split('@') ?? []
  const after = or(gt(libraries.name, name), and(eq(libraries.name, name), gt(libraries.version, version)))
  const sorted = store.db
    .select(columns)
    .from(libraries)
    .where(and(eq(libraries.tenantId, tenantId), after, contains(libraries.name, query.search)))
    .orderBy(libraries.name, libraries.version)
  return mapPage(await readPage(query, (rows) => sorted.limit(rows), label), showLibrary)
}

export async function getLibrarySource(
  { store }: Records,
  tenantId: string,
  pin: LibraryPin,
): Promise<{ filename: string; source: string }> {
  const { filename, source } = await readLibrary(store.db, tenantId, pin)
  return { filename, source }
}

async function findImporter({ tx, tenantId }: Change, pin: LibraryPin): Promise<string | undefined> {
  const imports = (pins: LibraryPin[]): boolean => pins.some((each) => label(each) === label(pin))
  const mentioning = and(eq(versions.tenantId, tenantId), contains(versions.manifest, pin.version))
  const plugin = (await tx.select().from(versions).where(mentioning)).find((row) => imports(row.manifest.libraries))
  if (plugin) return `${plugin.number ? `version ${plugin.number}` : 'a draft'} of "${plugin.name}"`
  const others = await tx
    .select({ name: libraries.name, version: libraries.version, pins: libraries.libraries })
    .from(libraries)
    .where(eq(libraries.tenantId, tenantId))
  const library = others.find((row) => imports(row.pins))
  return library && `the library ${label(library)}`
}

/** Refuses while a version or another library imports this one, because compiling that again needs this source. */
export function deleteLibrary(records: Records, by: Author, pin: LibraryPin): Promise<void> {
  return changeTenant(records, by, async (change) => {
    await readLibrary(change.tx, by.tenantId, pin)
    const importer = await findImporter(change, pin)
    if (importer) throw new StandinError('in-use', `${label(pin)} is imported by ${importer}. Delete that first.`)
    await change.tx.delete(libraries).where(isLibrary(by.tenantId, pin))
    await change.record('library.delete', label(pin))
  })
}
