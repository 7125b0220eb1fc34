/** Extracts a plugin's islands, with the top-level code that they need, for the browser's script. */
import { TraceMap, traceSegment } from '@jridgewell/trace-mapping'
import { transform } from 'esbuild'
import type { Node } from 'oxc-parser'
import type { Diagnostic } from '../../common/errors.js'
import { originInFiles, type Piece } from '../browser-script.js'
import type { Files } from '../bundle.js'
import { clientDirective } from '../client/directive.js'
import { refusal } from '../diagnostics.js'
import { stringValue } from '../syntax/nodes.js'
import { type DroppedChange, droppedChanges, leavesFirstRenderAlone } from './changes.js'
import { publicFaults, strayHandlers } from './checks.js'
import { findHandlers } from './handlers.js'
import { islandCalls } from './names.js'
import { type Outline, readOutline } from './outline.js'
import type { Part } from './parts.js'
import { type Reached, reach } from './reach.js'

interface Island {
  name: string
  variable: string
  part: Part
}

export interface Islands {
  /** The islands and what they refer to, and nothing else of the plugin. */
  piece: Piece
  names: string[]
  declarations: { name: string; line: number }[]
  /** The names that the code takes from the global object. */
  globals: string[]
  warnings: Diagnostic[]
  /** Statements that the islands need and do not get. */
  faults: Diagnostic[]
}

/** A package may have dozens of such statements, and they all have the same fix. */
const MOST_FAULTS = 3

const USE_CLIENT =
  "Move the component into a module that starts with 'use client', which runs in the browser whole, and leave out island()."

/** With `takesChanges`, a file that starts with 'use client' also publishes the statements that its islands need. */
export async function extractIslands(files: Files, takesChanges: boolean): Promise<Islands | null> {
  const [{ id, module }] = files
  if (!files.some((file) => file.hasIslands) && !findHandlers(module.program, module.importOf).length) return null
  const outline = await readOutline(files)
  const islands = islandsInUse(outline)
  const roots = islands.map(({ part }) => part)
  const reached =
    takesChanges && clientDirective(module.program) ? withChanges(outline, roots) : reach(outline.parts, roots)
  const faults = [...publicFaults(outline, reached), ...strayHandlers(outline, reached, module)]
  if (faults.length) throw refusal('island-invalid', id, faults)
  if (!islands.length) return null

  const parts = outline.parts.filter((part) => reached.has(part))
  const changes = droppedChanges(outline.parts, reached)
  const isFault = ({ part, isNeeded }: DroppedChange): boolean => isNeeded && !leavesFirstRenderAlone(part)
  function report({ part, name, isNeeded }: DroppedChange): Diagnostic {
    const fix = isNeeded ? USE_CLIENT : 'If the island needs the change, make it part of the declaration.'
    const message = `changes "${name}", which an island uses, in a statement that runs only on the server. ${fix}`
    return outline.diagnosticAt(part.node, message)
  }
  return {
    piece: await writePiece(files, outline, parts, islands),
    names: islands.map(({ name }) => name),
    declarations: parts.flatMap((part) => describe(outline, part)),
    globals: parts
      .flatMap(({ references }) => references.map(({ name }) => name))
      .filter((name) => !outline.module.declared.has(name)),
    warnings: changes.filter((change) => !isFault(change)).map(report),
    faults: changes.filter(isFault).slice(0, MOST_FAULTS).map(report),
  }
}

function withChanges({ parts }: Outline, roots: Part[]): Reached {
  const reached = reach(parts, roots)
  const needed = droppedChanges(parts, reached).flatMap(({ part, isNeeded }) => (isNeeded ? part : []))
  if (!needed.length) return reached
  // What the definition refers to as well may be a secret, so a statement that would add any of it is not taken.
  const onServer = reach(
    parts,
    parts.filter(({ references }) => references.some(({ name }) => name === 'definePlugin')),
  )
  const harmless = needed.filter((part) =>
    [...reach(parts, [part]).keys()].every((each) => each === part || reached.has(each) || !onServer.has(each)),
  )
  return reach(parts, [...roots, ...harmless])
}

/** The plugin's own islands, and those of its libraries that it refers to. */
function islandsInUse({ module, parts, originOf }: Outline): Island[] {
  const own = parts.filter(({ node, kind }) => kind !== 'import' && originOf(node)?.file.pin === undefined)
  const used = reach(parts, own)
  const byValue = new Map<Node | null, Part>()
  for (const part of used.keys()) if (part.node.type === 'VariableDeclarator') byValue.set(part.node.init, part)
  return islandCalls(module).flatMap(({ variable, call }) => {
    const name = stringValue(call.arguments[1])
    const part = byValue.get(call)
    return name && part ? { name, variable, part } : []
  })
}

function describe({ originOf, namesOf }: Outline, part: Part): { name: string; line: number }[] {
  const origin = part.kind === 'declaration' && originOf(part.node)
  if (!origin) return []
  const { file, line } = origin
  return namesOf(part).map((name) =>
    file.via ? { name: `${name} (${file.id})`, line: file.via.line } : { name, line },
  )
}

async function writePiece(files: Files, outline: Outline, parts: Part[], islands: Island[]): Promise<Piece> {
  const ordered = [...parts.filter(({ kind }) => kind === 'import'), ...parts.filter(({ kind }) => kind !== 'import')]
  // For each line of the source below: its line in the outline, and the column there at which the part starts.
  const places = ordered.flatMap(({ node, code }) => {
    const { line, column } = outline.module.locate(node.start)
    return code.split('\n').map((_text, index) => ({ line: line - 1 + index, column: index ? 0 : column - 1 }))
  })
  const entries = islands.map(({ name, variable }) => `[${JSON.stringify(name)}]: ${variable}`)
  const source = [...ordered.map(({ code }) => code), `Object.assign($exports, { ${entries.join(', ')} })`].join('\n')
  const { code, map } = await transform(source, {
    loader: 'jsx',
    jsx: 'automatic',
    format: 'esm',
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
  })
  const toSource = new TraceMap(map)
  const inFiles = originInFiles(outline.map, files)
  return {
    code,
    originOf(generatedLine, generatedColumn) {
      const [, , line = -1, column = 0] = traceSegment(toSource, generatedLine, generatedColumn) ?? []
      const place = places[line]
      return place && inFiles(place.line, Math.max(place.column, column))
    },
  }
}
