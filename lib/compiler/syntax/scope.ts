import type { Node } from 'oxc-parser'
import { eachChild } from './nodes.js'

export type Reference = Node & { name: string }

export interface OuterNames {
  /** What the node declares in the scope around it. */
  declared: Set<string>
  /** Its uses, as values, of names from the scope around it or from further out. */
  references: Reference[]
}

interface Scope {
  names: Set<string>
  parent?: Scope
  /** Whether `var` declarations stop here. */
  holdsVars: boolean
}

const TYPE_KEYS = /^(typeAnnotation|typeArguments|typeParameters|returnType|superTypeArguments|implements)$/
const TYPE_NODES = /^TS(InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction|IndexSignature|EmptyBody\w+)$/
const NAME_KEYS = /^(key|property|label|meta|exported|id|right)$/

/** Whether the child under `key` is a type, or a name that refers to no variable. */
function isNoValue(node: Node, key: string): boolean {
  if (!NAME_KEYS.test(key)) return TYPE_KEYS.test(key)
  return key === 'right' ? node.type === 'TSQualifiedName' : !('computed' in node && node.computed)
}

function inside(parent: Scope, holdsVars = false): Scope {
  return { names: new Set(), parent, holdsVars }
}

/** Scope analysis of a module or a part of one. Modules are strict, so a function in a block stays in that block. */
export function outerNames(root: Node): OuterNames {
  const outer: Scope = { names: new Set(), holdsVars: true }
  const uses: [Reference, Scope][] = []

  function visitChildren(node: Node, scope: Scope): void {
    eachChild(node, (child, key) => isNoValue(node, key) || visit(child, scope))
  }

  /** Declares the names of a pattern in `home`. Its defaults and computed keys are evaluated in `scope`. */
  function declare(pattern: Node | null, home: Scope, scope = home): void {
    if (!pattern) return
    if (pattern.type === 'Identifier') home.names.add(pattern.name)
    else if (pattern.type === 'AssignmentPattern') {
      declare(pattern.left, home, scope)
      visit(pattern.right, scope)
    } else if (pattern.type === 'Property') {
      if (pattern.computed) visit(pattern.key, scope)
      declare(pattern.value, home, scope)
    } else eachChild(pattern, (part, key) => TYPE_KEYS.test(key) || declare(part, home, scope))
  }

  function visit(node: Node, scope: Scope): unknown {
    if (TYPE_NODES.test(node.type) || ('declare' in node && node.declare)) return
    switch (node.type) {
      case 'Identifier':
        return uses.push([node, scope])
      case 'JSXOpeningElement': {
        let name: Node = node.name
        while (name.type === 'JSXMemberExpression') name = name.object
        if (name.type === 'JSXIdentifier' && (name !== node.name || !isDomTag(name.name))) uses.push([name, scope])
        return visitChildren(node, scope)
      }
      case 'ImportDeclaration':
        for (const { local } of node.specifiers) declare(local, scope)
        return
      case 'ExportNamedDeclaration':
      case 'ExportSpecifier':
        return node.exportKind === 'type' || ('source' in node && node.source) || visitChildren(node, scope)
      case 'VariableDeclaration': {
        let home = scope
        while (node.kind === 'var' && !home.holdsVars && home.parent) home = home.parent
        for (const { id, init } of node.declarations) {
          declare(id, home, scope)
          if (init) visit(init, scope)
        }
        return
      }
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression': {
        const parameters = inside(scope)
        declare(node.id, node.type === 'FunctionDeclaration' ? scope : parameters)
        for (const parameter of node.params) declare(parameter, parameters)
        return node.body && visit(node.body, inside(parameters, true))
      }
      case 'ClassExpression':
      case 'CatchClause': {
        const own = inside(scope)
        declare(node.type === 'CatchClause' ? node.param : node.id, own)
        return node.type === 'CatchClause' ? visit(node.body, own) : visitChildren(node, own)
      }
      case 'ClassDeclaration':
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
      case 'TSImportEqualsDeclaration':
        declare(node.id, scope)
        return visitChildren(node, scope)
      case 'SwitchStatement': {
        visit(node.discriminant, scope)
        const cases = inside(scope)
        for (const each of node.cases) visit(each, cases)
        return
      }
      case 'BlockStatement':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
        return visitChildren(node, inside(scope))
      case 'StaticBlock':
      case 'TSModuleBlock':
        return visitChildren(node, inside(scope, true))
      default:
        return visitChildren(node, scope)
    }
  }

  visit(root, outer)
  // Declarations are hoisted, so a name can be resolved only after the whole walk.
  const references = uses.filter(([{ name }, scope]) => !isShadowed(name, scope)).map(([reference]) => reference)
  return { declared: outer.names, references }
}

function isShadowed(name: string, innermost: Scope): boolean {
  for (let scope = innermost; scope.parent; scope = scope.parent) if (scope.names.has(name)) return true
  return false
}

export function isDomTag(name: string): boolean {
  return /^[a-z]|-/.test(name)
}
