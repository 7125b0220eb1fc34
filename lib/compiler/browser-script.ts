/** Joins a plugin's islands and its client modules into the one script that browsers get. */
import {
  decodedMappings,
  presortedDecodedMap,
  type SourceMapSegment,
  TraceMap,
  traceSegment,
} from '@jridgewell/trace-mapping'
import { transform } from 'esbuild'
import { OWNER_PREFIX } from '../protocol/crash.js'
import { createAsset } from './assets.js'
import type { Files } from './bundle.js'
import { REQUIRE, requireImports } from './require-imports.js'
import { serializeMap } from './source-map.js'
import type { Asset, SentBytes } from './types.js'

/** Where some code comes from. Lines and columns count from 0. */
export interface Origin {
  line: number
  column: number
  /** One of the files that the upload was packed from. Without it, the place is in the uploaded file. */
  file?: string
  /** A package or a shared library. The place then means nothing. */
  owner?: string
}

export interface Piece {
  /** An ES module that imports only the guest's modules, and adds its components to the object `$exports`. */
  code: string
  originOf(line: number, column: number): Origin | undefined
}

const OWN_CODE = '(own code)'
const MOST_PACKAGES = 100

/** `pack` leaves the path of each bundled file in a comment above its code. */
const BUNDLED_FILE = /^\s*\/\/ (?:.*node_modules\/((?:@[^/]+\/)?[^/]+)\/\S+|\S+\.[cm]?[jt]sx?)$/

export function originInFiles(map: TraceMap, files: Files): Piece['originOf'] {
  let owner: string | undefined
  const owners = files[0].module.source.split('\n').map((text) => {
    const comment = text.length < 400 && BUNDLED_FILE.exec(text)
    if (comment) owner = comment[1]
    return owner
  })
  return (generatedLine, generatedColumn) => {
    const [, index, line = 0, column = 0] = traceSegment(map, generatedLine, generatedColumn) ?? []
    return index === undefined ? undefined : { line, column, owner: index ? files[index]?.id : owners[line] }
  }
}

/** `mayAwait` lets the pieces await at their top level. The script's function then gives a promise. */
export async function writeScript(
  filename: string,
  pieces: Piece[],
  mayAwait: boolean,
): Promise<{ script: Asset; map: string; packages: SentBytes[] }> {
  const [async, wait] = mayAwait ? ['async ', 'await '] : ['', '']
  let text = `export default ${async}function(${REQUIRE},$document=globalThis.document){const $exports={};\n`
  const starts = pieces.map(({ code }) => {
    text += `${wait}(${async}()=>{\n`
    const start = text.split('\n').length - 1
    text += `${requireImports(code)}\n})();\n`
    return start
  })
  // Minifying is also what removes the comments.
  const { code, map } = await transform(`${text}return $exports}`, {
    target: 'es2022',
    minify: true,
    // The host passes a stand-in for `document` here, which scopes the CSS that goes into a `<style>`.
    define: { 'document.createElement': '$document.createElement' },
    legalComments: 'none',
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
  })
  function originOf(line: number, column: number): Origin | undefined {
    const index = starts.findLastIndex((start) => start <= line)
    return pieces[index]?.originOf(line - (starts[index] ?? 0), column)
  }
  const traced = traceOrigins(new TraceMap(map), filename, originOf)
  return {
    script: createAsset(Buffer.from(code), 'text/javascript; charset=utf-8', 'js'),
    map: serializeMap(traced, 0),
    packages: bytesByOwner(code, traced),
  }
}

/** The same map, led back to the origins. It keeps one segment for each run of code from one line or one package. */
export function traceOrigins(
  map: TraceMap,
  filename: string,
  originOf: (line: number, column: number, source: number) => Origin | undefined,
): TraceMap {
  const sources = new Map([[filename, 0]])
  const mappings = decodedMappings(map).map((segments) => {
    const kept: SourceMapSegment[] = []
    for (const [at, source, line = 0, column = 0] of segments) {
      const origin = source === undefined ? undefined : originOf(line, column, source)
      if (!origin) continue
      const name = origin.owner ? OWNER_PREFIX + origin.owner : (origin.file ?? filename)
      const index = sources.get(name) ?? sources.size
      sources.set(name, index)
      const segment: SourceMapSegment = origin.owner ? [at, index, 0, 0] : [at, index, origin.line, origin.column]
      const last = kept.at(-1)
      if (last?.[1] !== index || last[2] !== segment[2]) kept.push(segment)
    }
    return kept
  })
  return presortedDecodedMap({ version: 3, sources: [...sources.keys()], names: [], mappings })
}

/** The script is ASCII, so its columns are bytes. */
function bytesByOwner(code: string, map: TraceMap): SentBytes[] {
  const lines = code.split('\n')
  const bytes = new Map([[OWN_CODE, code.length]])
  for (const [line, segments] of decodedMappings(map).entries()) {
    for (const [index, [start, source = 0]] of segments.entries()) {
      const name = map.sources[source] ?? ''
      if (!name.startsWith(OWNER_PREFIX)) continue
      const owner = name.slice(OWNER_PREFIX.length)
      const length = (segments[index + 1]?.[0] ?? lines[line]?.length ?? start) - start
      bytes.set(owner, (bytes.get(owner) ?? 0) + length)
      bytes.set(OWN_CODE, (bytes.get(OWN_CODE) ?? 0) - length)
    }
  }
  const all = [...bytes].map(([name, count]) => ({ name, bytes: count }))
  return all.sort((a, b) => b.bytes - a.bytes).slice(0, MOST_PACKAGES)
}
