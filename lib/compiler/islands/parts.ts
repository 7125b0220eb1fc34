import type { ImportDeclaration, Node, VariableDeclaration } from 'oxc-parser'
import type { Module } from '../syntax/module.js'
import { type OuterNames, outerNames } from '../syntax/scope.js'

/** The smallest piece of the top level that can be sent to browsers, or kept from them, by itself. */
export interface Part extends OuterNames {
  kind: 'import' | 'declaration' | 'statement'
  node: Node
  /** The part's source, written as a statement of its own. */
  code: string
}

/** One part for each name that the declaration imports. */
export function importParts(node: ImportDeclaration, source: string): Part[] {
  const text = ({ start, end }: Node): string => source.slice(start, end)
  return node.specifiers.map((specifier) => {
    const clause = specifier.type === 'ImportSpecifier' ? `{${text(specifier)}}` : text(specifier)
    const code = `import ${clause} from ${text(node.source)};`
    return { kind: 'import', node: specifier, code, declared: new Set([specifier.local.name]), references: [] }
  })
}

/**
 * Splits what minifiers join: lists of declarators, and statements with commas between them. The module is esbuild's
 * output, where a `var` inside a statement has become an assignment, with its declaration at the top level.
 */
export function topLevelParts({ program, source }: Module): Part[] {
  const text = ({ start, end }: Node): string => source.slice(start, end)

  function declarators(node: VariableDeclaration): Part[] {
    return node.declarations.map((declarator) => ({
      ...outerNames({ ...node, declarations: [declarator] }),
      kind: 'declaration',
      node: declarator,
      code: `${node.kind} ${text(declarator)};`,
    }))
  }

  function expressions(node: Node): Part[] {
    if (node.type === 'SequenceExpression') return node.expressions.flatMap(expressions)
    return [{ ...outerNames(node), kind: 'statement', node, code: `(${text(node)});` }]
  }

  /** Minifiers move the assignments before a loop into its head. */
  function statement(node: Node): Part[] {
    if (node.type === 'ForStatement' && node.init && node.init.type !== 'VariableDeclaration') {
      return [...expressions(node.init), ...statement({ ...node, init: null })]
    }
    return [{ references: outerNames(node).references, declared: new Set(), kind: 'statement', node, code: text(node) }]
  }

  return program.body.flatMap((node): Part[] => {
    switch (node.type) {
      case 'ImportDeclaration':
        return importParts(node, source)
      case 'VariableDeclaration':
        return declarators(node)
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
        return [{ ...outerNames(node), kind: 'declaration', node, code: text(node) }]
      case 'ExpressionStatement':
        return expressions(node.expression)
      case 'ExportNamedDeclaration':
        return []
      default:
        return statement(node)
    }
  })
}
