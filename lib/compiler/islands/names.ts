import type MagicString from 'magic-string'
import type { CallExpression, Node } from 'oxc-parser'
import { sha256 } from '../../common/hash.js'
import { refusal } from '../diagnostics.js'
import { inUpload, type Linked } from '../link.js'
import { pluginExport } from '../syntax/imported.js'
import { diagnosticAt, type Module } from '../syntax/module.js'
import { statementsOf, unwrap, walk } from '../syntax/nodes.js'

const MISPLACED =
  'uses island() where it cannot be named. Give it one component, at the top level: "const Counter = island(…)".'

/** The calls of `island` that are the whole value of a top-level variable or of the default export. */
export function islandCalls({ program, importOf }: Module): { variable: string; call: CallExpression }[] {
  const values = statementsOf(program).flatMap((node): [string, Node][] => {
    if (node.type === 'ExportDefaultDeclaration') return [['default', node.declaration]]
    if (node.type !== 'VariableDeclaration') return []
    return node.declarations.flatMap(({ id, init }) => (id.type === 'Identifier' && init ? [[id.name, init]] : []))
  })
  return values.flatMap(([variable, value]) => {
    const call = unwrap(value)
    return call.type === 'CallExpression' && pluginExport(importOf, call.callee) === 'island' ? { variable, call } : []
  })
}

/** Adds its name to each `island(Component)`, and tells whether there is any. */
export function nameIslands(file: Linked, filename: string, edits: MagicString): boolean {
  // Two libraries may each have a `Counter`. Names reach visitors, so a library's own name is not part of them.
  const suffix = file.pin ? `_${sha256(file.id).slice(0, 8)}` : ''
  const named = new Set<Node>()
  for (const { variable, call } of islandCalls(file.module)) {
    const [component, ...others] = call.arguments
    if (!component || others.length || component.type === 'SpreadElement') continue
    // Not after the component itself, which may stand in parentheses; and a trailing comma may follow it.
    const hasComma = withoutComments(file.module.source.slice(component.end, call.end)).includes(',')
    edits.appendRight(call.end - 1, `${hasComma ? '' : ','} ${JSON.stringify(variable + suffix)}`)
    named.add(call.callee)
  }

  const misplaced: Node[] = []
  walk(file.module.program, (node) => {
    if (!named.has(node) && pluginExport(file.module.importOf, node) === 'island') misplaced.push(node)
  })
  const faults = misplaced.map((node) => inUpload(file, diagnosticAt(file.module, node, MISPLACED)))
  if (faults.length) throw refusal('island-invalid', filename, faults)
  return named.size > 0
}

function withoutComments(punctuation: string): string {
  return punctuation.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '')
}
