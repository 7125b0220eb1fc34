import { transform } from 'esbuild'
import type { Node } from 'oxc-parser'
import { createAsset } from '../assets.js'
import type { Files } from '../bundle.js'
import { refusal, tidy } from '../diagnostics.js'
import { REQUIRE, requireImports } from '../require-imports.js'
import { stringValue } from '../syntax/nodes.js'
import type { Asset, Compiled } from '../types.js'
import { changesLeftBehind } from './changes.js'
import { publicFaults, strayHandlers } from './checks.js'
import { findHandlers } from './handlers.js'
import { islandCalls } from './names.js'
import { type Outline, readOutline } from './outline.js'
import type { Part } from './parts.js'
import { reach } from './reach.js'

interface Island {
  name: string
  variable: string
  part: Part
}

/** The script that holds the islands and what they refer to, and nothing else of the plugin. */
export async function buildBrowser(files: Files): Promise<Pick<Compiled, 'browser' | 'warnings'>> {
  const [{ id, module }] = files
  if (!files.some((file) => file.hasIslands) && !findHandlers(module.program, module.importOf).length) {
    return { browser: null, warnings: [] }
  }
  const outline = await readOutline(files)
  const islands = islandsInUse(outline)
  const roots = islands.map(({ part }) => part)
  const reached = reach(outline.parts, roots)
  const faults = [...publicFaults(outline, reached), ...strayHandlers(outline, reached)]
  if (faults.length) throw refusal('island-invalid', id, faults)
  if (!islands.length) return { browser: null, warnings: [] }

  const parts = outline.parts.filter((part) => reached.has(part))
  return {
    browser: {
      script: await writeScript(parts, islands),
      islands: islands.map(({ name }) => name),
      declarations: parts.flatMap((part) => describe(outline, part)),
    },
    warnings: tidy(changesLeftBehind(outline, reached)),
  }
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

async function writeScript(parts: Part[], islands: Island[]): Promise<Asset> {
  const imports = parts.filter(({ kind }) => kind === 'import')
  const rest = parts.filter(({ kind }) => kind !== 'import')
  const entries = islands.map(({ name, variable }) => `[${JSON.stringify(name)}]: ${variable}`)
  const source = [...[...imports, ...rest].map(({ code }) => code), `$islands = { ${entries.join(', ')} }`].join('\n')
  // Minifying is also what removes the comments.
  const { code } = await transform(source, {
    loader: 'jsx',
    jsx: 'automatic',
    format: 'esm',
    target: 'es2022',
    minify: true,
    legalComments: 'none',
    logLevel: 'silent',
  })
  const script = `export default function(${REQUIRE}){let $islands;${requireImports(code)}return $islands}\n`
  return createAsset(Buffer.from(script), 'text/javascript; charset=utf-8', 'js')
}
