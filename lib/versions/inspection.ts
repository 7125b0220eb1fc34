import { and, eq, type SQL } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { Limits } from '../common/limits.js'
import { quote } from '../compiler/diagnostics.js'
import type { LibraryPin } from '../compiler/types.js'
import type { Upload } from '../inspect/types.js'
import type { Records, UploadedFile } from '../records/types.js'
import { libraries } from '../store/schema.js'
import type { Db } from '../store/types.js'

export function isLibrary(tenantId: string, { name, version }: LibraryPin): SQL | undefined {
  return and(eq(libraries.tenantId, tenantId), eq(libraries.name, name), eq(libraries.version, version))
}

export async function readLibrary(db: Db, tenantId: string, pin: LibraryPin): Promise<typeof libraries.$inferSelect> {
  const library = await db.select().from(libraries).where(isLibrary(tenantId, pin)).get()
  if (!library) throw new StandinError('not-found', `There is no library ${quote(`${pin.name}@${pin.version}`)}.`)
  return library
}

/** Builds the inspector's input for a file. With `pins`, imports resolve to those libraries and to no newer ones. */
export function uploadOf(
  db: Db,
  { site, basePath }: Pick<Records, 'site' | 'basePath'>,
  { tenantId, limits, pins }: { tenantId: string; limits: Limits; pins?: LibraryPin[] },
  { filename, bytes }: UploadedFile,
): Upload {
  async function versions(name: string): Promise<string[]> {
    const named = and(eq(libraries.tenantId, tenantId), eq(libraries.name, name))
    const found =
      pins?.filter((pin) => pin.name === name) ??
      (await db.select({ version: libraries.version }).from(libraries).where(named))
    return found.map(({ version }) => version)
  }
  return {
    tenantId,
    filename,
    bytes,
    site,
    limits,
    libraries: { versions, read: (pin) => readLibrary(db, tenantId, pin) },
    assetBase: `${basePath}/api/standin/assets/${tenantId}/`,
  }
}
