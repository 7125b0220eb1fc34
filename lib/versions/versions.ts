import { and, desc, eq, isNotNull, type SQL } from 'drizzle-orm'
import { type Diagnostic, type ErrorCode, StandinError } from '../common/errors.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import type { Manifest } from '../inspect/types.js'
import { isoTime } from '../records/time.js'
import type { Records } from '../records/types.js'
import { programs, versions } from '../store/schema.js'
import type { Db } from '../store/types.js'

export type VersionRow = typeof versions.$inferSelect

/** A version as one tenant uses it. For a shared plugin, `tenantId` is therefore not its owner. */
export interface UsedVersion extends VersionRow {
  shared?: true
}

export interface Version {
  versionId: string
  name: string
  version: number
  filename: string
  bytes: number
  manifest: Manifest
  warnings: Diagnostic[]
  createdAt: string
  createdBy: string
}

export function showVersion(row: VersionRow): Version {
  const { id, name, number, filename, bytes, manifest, warnings, createdAt, createdBy } = row
  const stored = { filename, bytes, createdAt: isoTime(createdAt), createdBy }
  return { versionId: id, name, version: number ?? 0, ...stored, manifest, warnings }
}

/** A condition that matches the tenant's versions, or those of one plugin. It leaves out drafts. */
export function isVersion(tenantId: string, name?: string): SQL | undefined {
  const named = name === undefined ? undefined : eq(versions.name, name)
  return and(eq(versions.tenantId, tenantId), named, isNotNull(versions.number))
}

export function findNewest(db: Db, tenantId: string, name: string): Promise<VersionRow | undefined> {
  return db.select().from(versions).where(isVersion(tenantId, name)).orderBy(desc(versions.number)).limit(1).get()
}

/** Reads a version by number, or the newest. Rejects with the error `code` if there is none. */
export async function readVersion(
  db: Db,
  tenantId: string,
  { name, version = 'latest' }: { name: string; version?: number | 'latest' },
  code: ErrorCode = 'not-found',
): Promise<VersionRow> {
  const newest = await findNewest(db, tenantId, name)
  if (!newest) {
    const known = await db.selectDistinct({ name: versions.name }).from(versions).where(isVersion(tenantId))
    const hint = didYouMean(
      name,
      known.map((plugin) => plugin.name),
    )
    throw new StandinError(code, `There is no plugin ${quote(name)}.${hint}`)
  }
  if (version === 'latest' || version === newest.number) return newest
  const numbered = and(isVersion(tenantId, name), eq(versions.number, version))
  const row = Number.isSafeInteger(version) && (await db.select().from(versions).where(numbered).get())
  if (!row) throw new StandinError(code, `"${name}" has no version ${version}. Its newest is ${newest.number}.`)
  return row
}

export async function getVersion(
  { store }: Records,
  tenantId: string,
  name: string,
  version: number | 'latest',
): Promise<Version> {
  return showVersion(await readVersion(store.db, tenantId, { name, version }))
}

export async function getSource(
  { store: { db } }: Records,
  tenantId: string,
  name: string,
  version: number | 'latest',
): Promise<{ filename: string; source: string }> {
  const { id, filename } = await readVersion(db, tenantId, { name, version })
  const program = await db.select({ source: programs.source }).from(programs).where(eq(programs.versionId, id)).get()
  if (!program) throw new StandinError('not-found', `That version of "${name}" has just been deleted.`)
  return { filename, source: program.source }
}
