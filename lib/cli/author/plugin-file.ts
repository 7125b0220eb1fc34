import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { type Diagnostic, isStandinError, StandinError } from '../../common/errors.js'
import type { LibraryPin } from '../../compiler/types.js'
import { usageError } from '../failure.js'
import { shown } from '../files.js'
import { type Bundle, bundleOnce } from '../pack/bundle.js'
import { type FileDiagnostic, finishPack, formatDiagnostic, packedName } from '../pack/finish.js'

type Place = Pick<Diagnostic, 'line' | 'column'>

/** What is sent to the inspector, and the way back from a place in it to the author's own files. */
export interface PluginFile {
  filename: string
  bytes: Uint8Array<ArrayBuffer>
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
  return { filename: basename(entry), bytes: readFileSync(entry), locate }
}

/** A file that needs no other goes byte for byte, so it gets the version and the diagnostics of any other upload. */
export function fromBundle(bundle: Bundle): PluginFile {
  const { entry, sources } = bundle
  if (sources.size < 2) return asItIs(entry)
  const { code, map } = finishPack(bundle)
  const traced = new TraceMap(map)
  return {
    filename: packedName(entry),
    bytes: Buffer.from(code),
    locate(place) {
      const { source, line, column } = originalPositionFor(traced, { line: place.line, column: place.column - 1 })
      if (source === null) return { file: shown(entry), line: 1, column: 1 }
      return { file: shown(resolve(dirname(entry), decodeURIComponent(source))), line, column: column + 1 }
    },
  }
}

export async function readPluginFile(entry: string, { pack }: FileOptions): Promise<PluginFile> {
  return pack ? fromBundle(await bundleOnce(entry)) : asItIs(entry)
}

export function locateAll(file: PluginFile, diagnostics: Diagnostic[]): FileDiagnostic[] {
  return diagnostics.map((each) => ({ ...file.locate(each), message: each.message }))
}

export function warningLines(warnings: FileDiagnostic[]): string[] {
  return warnings.map((warning) => `warning: ${formatDiagnostic(warning)}`)
}

/** Rejects as `inspection` does, with every place moved to the author's own files. */
export async function withPlaces<Result>(file: PluginFile, inspection: Promise<Result>): Promise<Result> {
  try {
    return await inspection
  } catch (error) {
    if (!isStandinError(error) || !error.diagnostics.length) throw error
    const diagnostics = locateAll(file, error.diagnostics)
    throw new StandinError(error.code, diagnostics.map(formatDiagnostic).join('\n'), {
      diagnostics,
      limit: error.limit,
    })
  }
}
