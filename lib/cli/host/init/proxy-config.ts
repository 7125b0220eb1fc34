/** Edits the `config` that a proxy exports. Next reads it from the source text, so it must stay a literal. */
import type { ArrayExpression, Node, ObjectExpression } from 'oxc-parser'
import { stringValue, unwrap } from '../../../compiler/syntax/nodes.js'
import { STANDIN_ENTRY } from '../../../next/host-matcher.js'
import { exportsOf } from '../exports.js'
import type { Source } from '../source.js'
import { isMiddleware } from '../templates.js'
import { unsure } from './plan.js'

function isLiteral(given: Node | null): boolean {
  const node = given && unwrap(given)
  if (node?.type === 'ArrayExpression') return node.elements.every(isLiteral)
  if (node?.type !== 'ObjectExpression') return node?.type === 'Literal' || stringValue(node) !== undefined
  return node.properties.every((each) => each.type === 'Property' && !each.computed && isLiteral(each.value))
}

/**
 * Gives the exported `config`, if any. Throws if it is not a literal, which Next cannot read either and would ignore.
 */
export function proxyConfig(source: Source): ObjectExpression | undefined {
  const [statement] = exportsOf(source, 'config')
  if (!statement) return undefined
  const declared = statement.type === 'ExportNamedDeclaration' ? statement.declaration : undefined
  const isAlone =
    declared?.type === 'VariableDeclaration' && declared.kind === 'const' && declared.declarations.length === 1
  const value = isAlone ? source.variable('config') : undefined
  const object = value && unwrap(value)
  if (object?.type === 'ObjectExpression' && isLiteral(object)) return object
  throw unsure(
    source.file,
    'has a "config" that Next cannot read, so the paths on which it runs are in doubt',
    'Write it out in that file, without variables: export const config = { matcher: [ … ] }.',
  )
}

/** The runtime that the file names, in either of the two ways. */
export function namedRuntime(source: Source): string | undefined {
  const exported = exportsOf(source, 'runtime').length ? source.variable('runtime') : undefined
  const named = exported ?? source.field(proxyConfig(source), 'runtime')
  return named && stringValue(unwrap(named))
}

/** Adds an item at the start of a list or an object, on a line of its own if the first item has one. */
function prepend(source: Source, list: ArrayExpression | ObjectExpression, item: string): void {
  const space = /^\s*/.exec(source.module.source.slice(list.start + 1))?.[0] ?? ''
  const text = source.styled(item).replace(/;$/, '')
  source.edits.appendLeft(list.start + 1, space ? `${space}${text},` : `${text}, `)
}

/** Adds Standin's entry to the matcher. Gives false if there is no matcher, as the proxy then runs on every path. */
export function widenMatcher(source: Source): boolean {
  const written = source.field(proxyConfig(source), 'matcher')
  if (!written) return false
  const matcher = unwrap(written)
  if (matcher.type === 'ArrayExpression' && !matcher.elements.length) {
    throw unsure(source.file, 'has an empty matcher', 'List its paths there, or remove the matcher.')
  }
  if (matcher.type === 'ArrayExpression') prepend(source, matcher, `'${STANDIN_ENTRY}'`)
  else {
    const entry = source.styled(`'${STANDIN_ENTRY}'`).replace(/;$/, '')
    source.edits.appendRight(written.start, `[${entry}, `).appendLeft(written.end, ']')
  }
  return true
}

/** Moves a `middleware` file to the Node runtime. Gives the statements to add for that, or undefined if it is there. */
export function moveToNode(source: Source): string[] | undefined {
  const runtime = namedRuntime(source)
  if (!isMiddleware(source.file) || runtime === 'nodejs') return undefined
  if (runtime) {
    throw unsure(source.file, `asks for the runtime "${runtime}", and Standin needs Node`, `Change that to 'nodejs'.`)
  }
  const config = proxyConfig(source)
  if (config) {
    prepend(source, config, "runtime: 'nodejs'")
    return []
  }
  if (source.freeName('config') === 'config') return ["export const config = { runtime: 'nodejs' }"]
  throw unsure(source.file, 'has a "config" that it does not export', 'Export it, or give it another name.')
}
