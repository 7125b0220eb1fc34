import type { Node, Program } from 'oxc-parser'
import { keyName, statementsOf, unwrap } from './nodes.js'

/** A part of the plugin's definition, as far as it can be found without running the file. */
export interface Field {
  /** Empty for the default export, else like `['points', 'login', 'loader']`. */
  path: string[]
  /** Where the field is named. */
  key: Node
  /** Where its value is written, which may be in a constant. */
  value: Node
}

const DEEPEST = 3

/** Empty when there is no default export. */
export function definitionFields(program: Program): Field[] {
  const constants = topLevelValues(program)
  const fields: Field[] = []
  const opened = new Set<Node>()

  function resolve(node: Node): Node {
    let value = unwrap(node)
    for (let hops = 0; value.type === 'Identifier' && hops < 10; hops++)
      value = unwrap(constants.get(value.name) ?? value)
    return value
  }

  function add(path: string[], key: Node, written: Node): void {
    const value = resolve(written)
    fields.push({ path, key, value })
    if (path.length < DEEPEST) open(path, value)
  }

  function open(path: string[], value: Node): void {
    if (opened.has(value)) return
    opened.add(value)
    // `definePlugin({ … })`, and wrappers such as `Object.freeze({ … })`.
    if (value.type === 'CallExpression' && value.arguments[0]) open(path, resolve(value.arguments[0]))
    if (value.type === 'ArrayExpression') {
      for (const [index, element] of value.elements.entries()) if (element) add([...path, `${index}`], element, element)
    }
    if (value.type !== 'ObjectExpression') return
    for (const property of value.properties) {
      if (property.type === 'SpreadElement') {
        open(path, resolve(property.argument))
        continue
      }
      const name = keyName(property.computed ? resolve(property.key) : property.key, property.computed)
      if (name !== undefined) add([...path, name], property.key, property.value)
    }
  }

  for (const node of program.body) {
    if (node.type === 'ExportDefaultDeclaration') add([], node, node.declaration)
    if (node.type !== 'ExportNamedDeclaration') continue
    for (const each of node.specifiers) if (keyName(each.exported) === 'default') add([], each, each.local)
  }
  return fields
}

function topLevelValues(program: Program): Map<string, Node> {
  const values = new Map<string, Node>()
  for (const node of statementsOf(program)) {
    if (node.type === 'FunctionDeclaration' && node.id) values.set(node.id.name, node)
    if (node.type !== 'VariableDeclaration') continue
    for (const { id, init } of node.declarations) if (id.type === 'Identifier' && init) values.set(id.name, init)
  }
  return values
}
