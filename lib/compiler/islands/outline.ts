import { type TraceMap, traceSegment } from '@jridgewell/trace-mapping'
import type { Node } from 'oxc-parser'
import type { Diagnostic } from '../../common/errors.js'
import { bundle, type Files, UPLOAD } from '../bundle.js'
import { type Place, START } from '../diagnostics.js'
import { inUpload } from '../link.js'
import type { Prepared } from '../prepare.js'
import { type Module, readModule } from '../syntax/module.js'
import { type Part, topLevelParts } from './parts.js'

type At = Pick<Node, 'start'>

/** The plugin and its libraries as one module without TypeScript, in which every top-level name is distinct. */
export interface Outline {
  module: Module
  /** The source map from `module` to the files. */
  map: TraceMap
  parts: Part[]
  /** Undefined for a helper that the bundler added. */
  originOf(node: At): (Place & { file: Prepared }) | undefined
  /** The names that a part declares, as their author wrote them. */
  namesOf(part: Part): string[]
  diagnosticAt(node: At, message: string): Diagnostic
}

export async function readOutline(files: Files): Promise<Outline> {
  // Without tree shaking, since a handler in a component that is not used yet is a mistake all the same.
  const { code, map } = await bundle(files, `export { default } from '${UPLOAD}'`, {
    jsx: 'preserve',
    treeShaking: false,
  })
  const module = readModule('bundle.jsx', code)
  const lines = new Map(files.map((file) => [file, file.module.source.split('\n')]))

  const originOf: Outline['originOf'] = ({ start }) => {
    const generated = module.locate(start)
    const [, index = -1, line = 0, column = 0] = traceSegment(map, generated.line - 1, generated.column - 1) ?? []
    const file = files[index]
    return file && { file, line: line + 1, column: column + 1 }
  }

  return {
    module,
    map,
    parts: topLevelParts(module),
    originOf,
    namesOf({ node, declared }) {
      const origin = 'id' in node && node.id?.type === 'Identifier' && originOf(node.id)
      if (!origin) return [...declared]
      const written = lines.get(origin.file)?.[origin.line - 1]?.slice(origin.column - 1, origin.column + 200)
      const name = /^[\p{ID_Continue}$]+/u.exec(written ?? '')?.[0]
      return name && origin.file.module.declared.has(name) ? [name] : [...declared]
    },
    diagnosticAt(node, message) {
      const { file, ...place } = originOf(node) ?? { file: files[0], ...START }
      return inUpload(file, { ...place, message })
    },
  }
}
