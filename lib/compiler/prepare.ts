import MagicString from 'magic-string'
import type { Embedded } from './assets.js'
import { nameIslands } from './islands/names.js'
import type { Linked } from './link.js'
import { applyEdits, type Edited } from './source-map.js'
import { stringValue, walk } from './syntax/nodes.js'

export type Prepared = Linked & Edited & { hasIslands: boolean }

/** Below this, a request of its own costs more than the text in the page. */
const SMALLEST_EXTRACTED = 1024

/** Comments that would steer the bundler: to a source map, or to another JSX runtime. */
const PRAGMA = /[#@]\s*source(Mapping)?URL|@jsx/

/** The edits that the guest's code and the browser's have in common. `filename` is the uploaded file's. */
export function prepare(file: Linked, filename: string, embedded: Embedded): Prepared {
  const { source, program, comments } = file.module
  const edits = new MagicString(source)
  for (const { value, start, end } of comments) {
    if (PRAGMA.test(value)) edits.overwrite(start, end, source.slice(start, end).replace(/[^\n]/g, ' '))
  }
  walk(program, (node) => {
    const text = stringValue(node) ?? ''
    const url = text.length >= SMALLEST_EXTRACTED && embedded.extract(text)
    if (url) edits.overwrite(node.start + 1, node.end - 1, url)
  })
  const hasIslands = nameIslands(file, filename, edits)
  // Calls become static imports, so that the guest needs no `require` and the bundler never looks for a file.
  for (const [index, { specifier, call }] of file.imports.entries()) {
    if (!call) continue
    const name = `$imported${index}`
    edits.overwrite(call.start, call.end, call.type === 'ImportExpression' ? `Promise.resolve(${name})` : name)
    edits.append(`\n;import * as ${name} from ${JSON.stringify(specifier)}`)
  }
  return { ...file, ...applyEdits(edits), hasIslands }
}
