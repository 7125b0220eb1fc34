import type { Node, Program } from 'oxc-parser'
import { keyName } from './nodes.js'
import type { Reference } from './scope.js'

/** What an expression or a JSX tag stands for, such as `island` of `standin/plugin`, under whatever local name. */
export type ImportOf = (node: Node) => { module: string; name: string } | undefined

/** `references` are those of the whole program: any other identifier is shadowed. */
export function importResolver(program: Program, references: Reference[]): ImportOf {
  const bindings = new Map<string, { module: string; name: string }>()
  for (const node of program.body) {
    if (node.type !== 'ImportDeclaration') continue
    for (const specifier of node.specifiers) {
      const whole = specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*'
      const name = specifier.type === 'ImportSpecifier' ? String(keyName(specifier.imported)) : whole
      bindings.set(specifier.local.name, { module: node.source.value, name })
    }
  }
  const unshadowed = new Map<Node, string>(references.map((reference) => [reference, reference.name]))
  const bindingOf: ImportOf = (node) => bindings.get(unshadowed.get(node) ?? '')
  return (node) => {
    if (node.type !== 'MemberExpression' && node.type !== 'JSXMemberExpression') return bindingOf(node)
    const object = bindingOf(node.object)
    const name = keyName(node.property, 'computed' in node && node.computed)
    return name && (object?.name === '*' || object?.name === 'default') ? { module: object.module, name } : undefined
  }
}

/** The name of what a node stands for in `standin/plugin`. */
export function pluginExport(importOf: ImportOf, node: Node): string | undefined {
  const imported = importOf(node)
  return imported?.module === 'standin/plugin' ? imported.name : undefined
}
