import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import type { Diagnostic } from '../../common/errors.js'
import { isHtmlFilename } from '../../compiler/decode.js'
import type { LibraryPin } from '../../compiler/types.js'
import { usageError } from '../failure.js'
import { shown } from '../files.js'
import { type Bundle, bundleOnce } from '../pack/bundle.js'
import { finishPack, packedName } from '../pack/finish.js'
import { type PackedHtml, packHtml } from '../pack/html.js'
import type { PublicReport } from '../pack/public-files.js'

type Place = Pick<Diagnostic, 'line' | 'column'>

/** What is sent to the inspector, and the way back from a place in it to the author's own files. */
export interface PluginFile {
  filename: string
  bytes: Uint8Array<ArrayBuffer>
  /** 1 for a file that goes as it is. */
  files: number
  fromPublic?: PublicReport
  locate(place: Place): Place & { file: string }
}

export interface FileOptions {
  pack: boolean
  library?: string
}

export function entryPath(file: string): string {
  if (!statSync(file).isFile()) throw usageError(`${file} is a folder. Name the file that exports the plugin.`)
  return resolve(file)
}

export function parseLibrary(text: string): LibraryPin {
  const [, name, version] = /^(?:lib:)?([^@]+)@(.+)$/.exec(text) ?? []
  if (!name || !version) throw usageError(`${JSON.stringify(text)} is not a name and a version, like ratings@1.0.0.`)
  return { name, version }
}

function asItIs(entry: string): PluginFile {
  const locate: PluginFile['locate'] = ({ line, column }) => ({ file: shown(entry), line, column })
  return { filename: basename(entry), bytes: readFileSync(entry), files: 1, locate }
}

/** A file that needs no other goes byte for byte, so it gets the version and the diagnostics of any other upload. */
export function fromBundle(bundle: Bundle): PluginFile {
  const { entry, sources, used, fromPublic } = bundle
  const file = sources.size < 2 ? asItIs(entry) : packedFile(entry, packedName(entry), finishPack(bundle), used)
  return { ...file, fromPublic }
}

export function fromHtml(entry: string, { packed, sources }: PackedHtml): PluginFile {
  return packed ? packedFile(entry, basename(entry), packed, sources.size) : asItIs(entry)
}

function packedFile(
  entry: string,
  filename: string,
  { code, map }: { code: string; map: string },
  files: number,
): PluginFile {
  const traced = new TraceMap(map)
  return {
    filename,
    bytes: Buffer.from(code),
    files,
    locate(place) {
      const { source, line, column } = originalPositionFor(traced, { line: place.line, column: place.column - 1 })
      if (source === null) return { file: shown(entry), line: 1, column: 1 }
      return { file: shown(resolve(dirname(entry), decodeURIComponent(source))), line, column: column + 1 }
    },
  }
}

export async function readPluginFile(entry: string, { pack }: FileOptions): Promise<PluginFile> {
  if (!pack) return asItIs(entry)
  return isHtmlFilename(entry) ? fromHtml(entry, await packHtml(entry)) : fromBundle(await bundleOnce(entry))
}
