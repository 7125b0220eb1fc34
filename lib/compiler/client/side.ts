/** The client modules of an upload: the bundle at the end of a packed file, or the browser's part of a single file. */
import { TraceMap, traceSegment } from '@jridgewell/trace-mapping'
import type { Diagnostic } from '../../common/errors.js'
import type { Boundary } from '../../protocol/client.js'
import type { Embedded } from '../assets.js'
import { type Origin, originInFiles, type Piece } from '../browser-script.js'
import { bundle, type Files, UPLOAD } from '../bundle.js'
import { refusal, START } from '../diagnostics.js'
import { serverOnlyUses } from '../islands/checks.js'
import { link } from '../link.js'
import { prepare } from '../prepare.js'
import { diagnosticAt, readModule } from '../syntax/module.js'
import type { ClientCode, Libraries } from '../types.js'
import { splitClientFile } from './client-file.js'
import { clientDirective, isClientFile } from './directive.js'
import type { PackedClient } from './packed.js'
import { propsRead } from './props-read.js'

const BROWSER_HOOK = /^use(State|Reducer|Effect|LayoutEffect|SyncExternalStore|ActionState|Transition|Optimistic)$/

/** What an upload has of client code, whether or not that comes to run in browsers. */
export function findClientCode([{ module }]: Files, packed: PackedClient | null): Omit<ClientCode, 'isSent'> | null {
  if (packed) return { place: { line: packed.line, column: 1 }, modules: packed.modules }
  if (!isClientFile(module)) return null
  // Many pasted files have the directive and no use for it.
  const seemsInteractive =
    module.references.some(({ name }) => BROWSER_HOOK.test(name)) || /\bReact\.use[A-Z]/.test(module.source)
  const place = module.locate(clientDirective(module.program)?.start ?? 0)
  return { place, modules: seemsInteractive ? [module.filename] : [] }
}

export interface ClientSide {
  piece: Piece
  boundary: Boundary
  names: string[]
  /** The names that the code takes from the global object. */
  globals: string[]
  declarations: { name: string; line: number }[]
  warnings: Diagnostic[]
}

export async function buildClientSide(
  [upload, ...others]: Files,
  packed: PackedClient | null,
  libraries: Libraries,
  embedded: Embedded,
): Promise<ClientSide> {
  const { filename } = upload.module
  const { source, names, declarations, warnings } = packed
    ? fromPacked(filename, packed)
    : splitClientFile(upload.module)
  const module = readModule(filename, source)
  const faults = serverOnlyUses(module, module.program, 'browser code').map(({ node, message }) =>
    diagnosticAt(module, node, message),
  )
  if (faults.length) throw refusal('island-invalid', filename, faults)

  const linked = await link(module, libraries)
  const files = linked.map((file) => prepare(file, filename, embedded)) as Files
  const entry = `import all from '${UPLOAD}'; Object.assign($exports, all)`
  const { code, map } = await bundle(files, entry, { jsx: 'automatic' })
  const inFiles = originInFiles(map, files)
  const inSources = packed && originInPacked(packed)
  return {
    piece: {
      code,
      originOf(line, column) {
        const origin = inFiles(line, column)
        return origin && inSources && !origin.owner ? inSources(origin) : origin
      },
    },
    boundary: {
      names,
      propsRead: propsRead(upload.module),
      hasIslands: [upload, ...others, packed].some((each) => each?.hasIslands),
    },
    names,
    globals: files.flatMap(({ module: { references, declared } }) =>
      references.map(({ name }) => name).filter((name) => !declared.has(name)),
    ),
    declarations,
    warnings,
  }
}

function fromPacked(filename: string, { source, names, line }: PackedClient): ReturnType<typeof splitClientFile> {
  if (source === null) {
    const message = `was packed without its browser code. Write "capabilities: ['browser']" out, and pack it again.`
    throw refusal('island-invalid', filename, [{ ...START, line, message }])
  }
  return { source, names, declarations: names.map((name) => ({ name, line })), warnings: [] }
}

/** Leads a place in the packed bundle on to the author's file, or to the package that it is from. */
function originInPacked({ sources, mappings, line: headerLine }: PackedClient): (origin: Origin) => Origin {
  const map = new TraceMap({ version: 3, sources, names: [], mappings })
  return (origin) => {
    const [, index = -1, line = 0, column = 0] =
      traceSegment(map, Math.max(0, origin.line - headerLine), origin.column) ?? []
    const source = sources[index]
    if (source === undefined) return origin
    const [, owner] = /^node_modules\/(.*)/.exec(source) ?? []
    return owner ? { owner, line: 0, column: 0 } : { file: source, line, column }
  }
}
