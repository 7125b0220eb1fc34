/** Statements that finish a declaration, as people and bundlers write them. */
import type { CallExpression, Node } from 'oxc-parser'
import { isFunction, keyName, pathOf, stringValue } from '../syntax/nodes.js'

export interface Initializer {
  variable: string
  /** The properties that it sets. With none, it is needed wherever the variable is. */
  properties: string[]
}

/** The value that a variable is declared with: null for none, undefined for a function, a class or an import. */
type DeclaredValue = (variable: string) => Node | null | undefined

/** What React or the language reads of a component, without any code naming it. */
const IMPLICIT = /^(prototype|defaultProps|contextType|getDerivedStateFrom(Props|Error))$/

export function initializerOf(node: Node, declaredValue: DeclaredValue): Initializer | undefined {
  if (node.type === 'UnaryExpression') return initializerOf(node.argument, declaredValue)
  if (node.type === 'CallExpression') {
    return (
      enumOrNamespace(node) ??
      moduleNamespace(node, declaredValue) ??
      assignedStatics(node) ??
      moduleStart(node, declaredValue)
    )
  }
  if (node.type !== 'AssignmentExpression' || !['=', '??=', '||='].includes(node.operator)) return undefined
  const isReassigned = node.left.type === 'Identifier' && declaredValue(node.left.name) !== null
  return isReassigned ? undefined : initializerOfPath(pathOf(node.left))
}

/** The initializer for an assignment to a path such as `['Tabs', 'Item']`. Undefined if a name in it is computed. */
export function initializerOfPath([variable, ...properties]: (string | undefined)[]): Initializer | undefined {
  if (!variable || !properties.every((name) => name !== undefined)) return undefined
  return { variable, properties: IMPLICIT.test(properties[0] ?? '') ? [] : properties }
}

/** The value of `init_menu` or `require_menu`, in which a bundler wraps a module that is to run on its first use. */
export function isLazyModule(node: Node | null | undefined): boolean {
  return node?.type === 'CallExpression' && /^__(esm|commonJS)/.test(pathOf(node.callee)[0] ?? '')
}

/** `init_menu()`. It adds nothing to what is public, since it counts only when `init_menu` is. */
function moduleStart({ callee }: CallExpression, declaredValue: DeclaredValue): Initializer | undefined {
  return callee.type === 'Identifier' && isLazyModule(declaredValue(callee.name))
    ? initializerOfPath([callee.name])
    : undefined
}

function isEmptyObject(node: Node | null | undefined): boolean {
  return node?.type === 'ObjectExpression' && !node.properties.length
}

/** `(function (Size) { … })(Size || (Size = {}))`, or with `Size ||= {}` */
function enumOrNamespace({ callee, arguments: [first, ...others] }: CallExpression): Initializer | undefined {
  const creation = first?.type === 'LogicalExpression' ? first.right : first
  if (!isFunction(callee) || others.length || creation?.type !== 'AssignmentExpression') return undefined
  return isEmptyObject(creation.right) ? initializerOfPath(pathOf(creation.left)) : undefined
}

/** `var icons = {}; __export(icons, { Check: () => Check })`, which a bundler writes for `import * as icons`. */
function moduleNamespace(call: CallExpression, declaredValue: DeclaredValue): Initializer | undefined {
  const [target, getters] = call.arguments
  if (call.callee.type !== 'Identifier' || target?.type !== 'Identifier' || getters?.type !== 'ObjectExpression') {
    return undefined
  }
  const declared = declaredValue(target.name)
  const followsAtOnce = isEmptyObject(declared) && call.start - (declared?.end ?? 0) === ';\n'.length
  return followsAtOnce && getters.properties.every(isGetter) ? initializerOfPath([target.name]) : undefined
}

function isGetter(property: Node): boolean {
  if (property.type !== 'Property' || property.value.type !== 'ArrowFunctionExpression') return false
  return !property.value.params.length && pathOf(property.value.body).length > 0
}

/** `Object.assign(Tabs, { Item })` and `Object.defineProperty(Tabs, 'Item', …)` */
export function assignedStatics({
  callee,
  arguments: [target, second, ...rest],
}: CallExpression): Initializer | undefined {
  const method = pathOf(callee).join('.')
  const path = pathOf(target)
  if (!path.length) return undefined
  if (method === 'Object.defineProperty') return initializerOfPath([...path, stringValue(second)])
  if (method !== 'Object.assign' || second?.type !== 'ObjectExpression' || rest.length) return undefined
  const keys = second.properties.map((each) =>
    each.type === 'Property' ? keyName(each.key, each.computed) : undefined,
  )
  return initializerOfPath([...path, ...keys])
}
