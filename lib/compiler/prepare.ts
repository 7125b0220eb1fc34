import MagicString from 'magic-string'
import type { Span } from 'oxc-parser'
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
  // Lines stay where they are, since templates record their places in the edited text.
  const replace = ({ start, end }: Span, text: string): unknown =>
    edits.overwrite(start, end, text + source.slice(start, end).replace(/[^\n]+/g, ''))

  for (const comment of comments) if (PRAGMA.test(comment.value)) replace(comment, ' ')
  walk(program, (node) => {
    const text = stringValue(node) ?? ''
    const url = text.length >= SMALLEST_EXTRACTED && embedded.extract(text)
    if (url) replace(node, source.charAt(node.start) + url + source.charAt(node.start))
  })
  const hasIslands = nameIslands(file, filename, edits)
  // Calls become static imports, so that the guest needs no `require` and the bundler never looks for a file.
  for (const [index, { specifier, call }] of file.imports.entries()) {
    if (!call) continue
    const name = `$imported${index}`
    replace(call, call.type === 'ImportExpression' ? `Promise.resolve(${name})` : name)
    edits.append(`\n;import * as ${name} from ${JSON.stringify(specifier)}`)
  }
  return { ...file, ...applyEdits(edits), hasIslands }
}
