import { rmSync } from 'node:fs'
import { extname, join } from 'node:path'
import type { Site } from '../../api/schemas/tenants.js'
import { siteDeclarations } from '../../points/declarations.js'
import { asJsonFile, writeIfAbsent, writeWhole } from '../files.js'
import { allPages, type Connection } from './connection.js'
import { MODULE_DECLARATIONS, TSCONFIG } from './declarations.js'
import { SAVED_FOLDER, type SavedSite } from './project.js'

async function fetchLibraries({
  api,
  tenant,
}: Connection): Promise<(SavedSite['libraries'][0] & { source: string })[]> {
  const listed = await allPages((query) => api('GET /tenants/{tenant}/libraries', { tenant, query }))
  const libraries = []
  for (const { name, version, filename } of listed) {
    const source = await api('GET /tenants/{tenant}/libraries/{name}/versions/{version}/source', {
      tenant,
      name,
      version,
    })
    // The name is encoded, so that no name from a server can lead out of the folder.
    const file = `libraries/${[name, version + extname(filename)].map(encodeURIComponent).join('@')}`
    libraries.push({ name, version, file, source })
  }
  return libraries
}

/** Writes all that `check` and an editor need, and returns the files' paths from the project. */
export async function saveSite(connection: Connection, site: Site, project: string): Promise<string[]> {
  const fetched = await fetchLibraries(connection)
  const libraries = fetched.map(({ name, version, file }) => ({ name, version, file }))
  const files = [
    ...fetched.map(({ file, source }) => [file, source] as const),
    ['site.json', asJsonFile({ url: connection.url, ...site, libraries })],
    ['site.d.ts', siteDeclarations(site)],
    ['modules.d.ts', MODULE_DECLARATIONS],
  ] as const
  rmSync(join(project, SAVED_FOLDER, 'libraries'), { recursive: true, force: true })
  for (const [file, content] of files) writeWhole(join(project, SAVED_FOLDER, file), content)
  return files.map(([file]) => `${SAVED_FOLDER}/${file}`)
}

export function addTsconfig(project: string): string[] {
  return writeIfAbsent(join(project, 'tsconfig.json'), asJsonFile(TSCONFIG)) ? ['tsconfig.json'] : []
}
