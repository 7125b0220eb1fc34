import { parse, relative, sep } from 'node:path'
import { StandinError } from '../common/errors.js'
import { isPluginFilename } from '../compiler/decode.js'
import { quote } from '../compiler/diagnostics.js'
import type { LibraryPin } from '../compiler/types.js'
import type { LiveTenant } from '../records/live.js'

/** Whose folder a file is in. */
export type Owner = Pick<LiveTenant, 'id' | 'slug' | 'limits'>

export interface Drop {
  path: string
  slug: string
  isLibrary: boolean
  /** Whether the file was there before this server began to watch. */
  atStart: boolean
}

/** `<tenant>/<file>` is a plugin, `<tenant>/lib/<file>` a library and `_shared/<file>` a shared plugin. Anything else is not for us. */
export function readDrop(folder: string, path: string, atStart: boolean): Drop | undefined {
  const [slug = '', ...rest] = relative(folder, path).split(sep)
  const isLibrary = rest.length === 2 && rest[0] === 'lib'
  if (slug.startsWith('.') || !(isLibrary || rest.length === 1) || !isPluginFilename(rest.at(-1) ?? ''))
    return undefined
  return { path, slug: slug.toLowerCase(), isLibrary, atStart }
}

export function libraryPin(filename: string): LibraryPin {
  const [name, version, more] = parse(filename).name.split('@')
  if (name && version && more === undefined) return { name, version }
  throw new StandinError('invalid-input', `${quote(filename)} names no version. Name a library like "money@1.0.0.ts".`)
}
