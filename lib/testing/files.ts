import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { StandinError } from '../common/errors.js'
import { DEFAULT_LIMITS, type Limits } from '../common/limits.js'
import { decode } from '../compiler/decode.js'
import type { Libraries, LibraryPin } from '../compiler/types.js'
import type { Upload } from '../inspect/types.js'
import type { SiteDescription } from '../points/description.js'
import type { TestOptions } from './types.js'

/** What the `standin` command saves. A library's `file` is relative to the description's folder. */
type SavedSite = SiteDescription & { limits?: Limits; libraries?: (LibraryPin & { file: string })[] }

const SITE_FILE = join('.standin', 'site.json')

function pathOf(file: string | URL): string {
  return typeof file === 'string' ? resolve(file) : fileURLToPath(file)
}

/** A file on the author's disk, as the server would receive it. */
export async function readUpload(file: string | URL, options: TestOptions): Promise<Upload> {
  const path = pathOf(file)
  const bytes = await readFile(path)
  const sitePath = options.site ? '' : findSite(path)
  const site: SavedSite = options.site ?? JSON.parse(await readFile(sitePath, 'utf8'))
  const limits = { ...DEFAULT_LIMITS, ...site.limits, ...options.limits }
  const saved = site.libraries?.map(({ name, version, file }) => [`${name}@${version}`, join(dirname(sitePath), file)])
  const libraries = librariesOnDisk({ ...Object.fromEntries(saved ?? []), ...options.libraries }, limits)
  const assetBase = '/api/standin/assets/sample/'
  return { tenantId: 'sample', filename: basename(path), bytes, site, limits, libraries, assetBase }
}

function findSite(plugin: string): string {
  for (let inner = plugin; inner !== dirname(inner); inner = dirname(inner)) {
    const path = join(dirname(inner), SITE_FILE)
    if (existsSync(path)) return path
  }
  throw new StandinError(
    'not-found',
    `There is no ${SITE_FILE} beside or above ${plugin}. Run "standin types" to save it.`,
  )
}

function librariesOnDisk(files: Record<string, string | URL>, limits: Limits): Libraries {
  return {
    versions: async (name) =>
      Object.keys(files).flatMap((id) => (id.startsWith(`${name}@`) ? id.slice(name.length + 1) : [])),
    async read({ name, version }) {
      const path = pathOf(files[`${name}@${version}`] ?? '')
      return { filename: basename(path), source: decode(basename(path), await readFile(path), limits) }
    },
  }
}
