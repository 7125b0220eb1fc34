/** The client modules of an upload: the bundle at the end of a packed file or the browser's part of a single file, and shared libraries. */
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
import { diagnosticAt, type Module, readModule } from '../syntax/module.js'
import type { ClientCode, Libraries } from '../types.js'
import { type ClientFile, splitClientFile } from './client-file.js'
import { isClientFile } from './directive.js'
import { clientLibraries, importClientLibraries } from './libraries.js'
import type { PackedClient } from './packed.js'
import { propsRead } from './props-read.js'

const BROWSER_HOOK = /^use(State|Reducer|Effect|LayoutEffect|SyncExternalStore|ActionState|Transition|Optimistic)$/

/** What an upload has of client code, whether or not that comes to run in browsers. */
export function findClientCode(files: Files, packed: PackedClient | null): Pick<ClientCode, 'modules'> | null {
  const [{ module }] = files
  const libraries = clientLibraries(files).map(({ id }) => id)
  if (packed) return { modules: [...packed.modules, ...libraries] }
  if (!isClientFile(module)) return libraries.length ? { modules: libraries } : null
  // Many pasted files have the directive and no use for it.
  const seemsInteractive =
    module.references.some(({ name }) => BROWSER_HOOK.test(name)) || /\bReact\.use[A-Z]/.test(module.source)
  return { modules: seemsInteractive ? [module.filename, ...libraries] : libraries }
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
  uploaded: Files,
  packed: PackedClient | null,
  libraries: Libraries,
  embedded: Embedded,
): Promise<ClientSide> {
  const [upload] = uploaded
  const { filename } = upload.module
  const own = ownClientCode(upload.module, packed)
  const { declarations, warnings } = own
  const shared = importClientLibraries(uploaded)
  const names = [...own.names, ...shared.names]
  const module = readModule(filename, `${own.source}\n${shared.imports}export const $libraries = ${shared.object}`)
  const faults = serverOnlyUses(module, module.program, 'browser code').map(({ node, message }) =>
    diagnosticAt(module, node, message),
  )
  if (faults.length) throw refusal('island-invalid', filename, faults)

  const linked = await link(module, libraries)
  const files = linked.map((file) => prepare(file, filename, embedded)) as Files
  const entry = `import own, { $libraries } from '${UPLOAD}'; Object.assign($exports, own, $libraries)`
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
      hasIslands: [...uploaded, packed].some((each) => each?.hasIslands),
    },
    names,
    globals: files.flatMap(({ module: { references, declared } }) =>
      references.map(({ name }) => name).filter((name) => !declared.has(name)),
    ),
    declarations: [
      ...declarations,
      ...clientLibraries(uploaded).map(({ id, via }) => ({ name: id, line: via?.line ?? 1 })),
    ],
    warnings,
  }
}

function ownClientCode(module: Module, packed: PackedClient | null): ClientFile {
  if (packed) return fromPacked(module.filename, packed)
  return isClientFile(module)
    ? splitClientFile(module)
    : { source: 'export default {}', names: [], declarations: [], warnings: [] }
}

function fromPacked(filename: string, { source, names, line }: PackedClient): ClientFile {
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
