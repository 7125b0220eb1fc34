/** Statements that finish a declaration, as people and bundlers write them, and those that change it later. */
import type { CallExpression, Node } from 'oxc-parser'
import { isFunction, keyName, stringValue, walk } from '../syntax/nodes.js'
import type { Part } from './parts.js'

export interface Initializer {
  variable: string
  /** The properties that it sets. Without them, the variable has no use until the statement has run. */
  properties?: string[]
}

/** What React or the language reads of a component, without any code naming it. */
const IMPLICIT = /^(prototype|defaultProps|contextType|getDerivedStateFrom(Props|Error))$/
const MUTATOR = /^(push|unshift|pop|shift|splice|sort|reverse|fill|set|add|delete|clear)$/

/** `a.b.c` as `['a', 'b', 'c']`, with undefined for a computed name. Empty unless it starts at a variable. */
function pathOf(node: Node | undefined): (string | undefined)[] {
  if (node?.type === 'Identifier') return [node.name]
  if (node?.type !== 'MemberExpression') return []
  const path = pathOf(node.object)
  if (path.length) path.push(keyName(node.property, node.computed))
  return path
}

function setting([variable, ...properties]: (string | undefined)[]): Initializer | undefined {
  if (!variable || !properties.every((name) => name !== undefined)) return undefined
  return { variable, properties: properties.some((name) => IMPLICIT.test(name)) ? [] : properties }
}

/** `isUnset` tells whether a variable is declared without a value. */
export function initializerOf(node: Node, isUnset: (variable: string) => boolean): Initializer | undefined {
  if (node.type === 'UnaryExpression') return initializerOf(node.argument, isUnset)
  if (node.type === 'CallExpression') return enumOrNamespace(node) ?? moduleNamespace(node) ?? assignedStatics(node)
  if (node.type !== 'AssignmentExpression' || node.operator !== '=') return undefined
  const [variable, ...properties] = pathOf(node.left)
  if (!variable) return undefined
  if (!properties.length) return isUnset(variable) ? { variable } : undefined
  return setting([variable, ...properties])
}

/** `(function (Size) { … })(Size || (Size = {}))` */
function enumOrNamespace({ callee, arguments: [first, ...others] }: CallExpression): Initializer | undefined {
  if (!isFunction(callee) || others.length) return undefined
  const orEmpty = (node: Node | undefined): boolean =>
    node?.type === 'LogicalExpression' || (node?.type === 'AssignmentExpression' && node.operator === '||=')
  const [variable, ...properties] = first && orEmpty(first) && 'left' in first ? pathOf(first.left) : []
  return variable && !properties.length ? { variable } : undefined
}

/** `__export(icons, { Check: () => Check })`, which a bundler writes for `import * as icons`. */
function moduleNamespace({ callee, arguments: [target, getters] }: CallExpression): Initializer | undefined {
  if (callee.type !== 'Identifier' || target?.type !== 'Identifier' || getters?.type !== 'ObjectExpression')
    return undefined
  const isGetter = (property: Node): boolean =>
    property.type === 'Property' &&
    property.value.type === 'ArrowFunctionExpression' &&
    !property.value.params.length &&
    pathOf(property.value.body).length > 0
  return getters.properties.length && getters.properties.every(isGetter) ? { variable: target.name } : undefined
}

/** `Object.assign(Tabs, { Item })` and `Object.defineProperty(Tabs, 'Item', …)` */
function assignedStatics({ callee, arguments: [target, second, ...rest] }: CallExpression): Initializer | undefined {
  const method = pathOf(callee).join('.')
  if (method === 'Object.defineProperty') return setting([...pathOf(target), stringValue(second)])
  if (method !== 'Object.assign' || second?.type !== 'ObjectExpression' || rest.length) return undefined
  const keys = second.properties.map((each) =>
    each.type === 'Property' ? keyName(each.key, each.computed) : undefined,
  )
  return pathOf(target).length ? setting([...pathOf(target), ...keys]) : undefined
}

/** The property names that a part mentions, and as `name[]` the variables that it indexes by a computed name. */
export function propertiesRead({ node: root }: Part): string[] {
  const names: string[] = []
  walk(root, (node) => {
    if (node.type === 'MemberExpression') {
      names.push(keyName(node.property, node.computed) ?? `${node.object.type === 'Identifier' && node.object.name}[]`)
    } else if (node.type === 'JSXMemberExpression') names.push(node.property.name)
    else if (node.type === 'ObjectPattern') {
      for (const each of node.properties)
        if (each.type === 'Property') names.push(keyName(each.key, each.computed) ?? '')
    }
  })
  return names
}

/** The top-level variables that a statement visibly changes. */
export function variablesChanged({ node: root, references, declared }: Part): string[] {
  const outer = new Set<Node>(references)
  const changed = [...declared]
  const add = (target: Node | undefined): void => {
    let node = target
    while (node?.type === 'MemberExpression') node = node.object
    if (node?.type === 'Identifier' && outer.has(node)) changed.push(node.name)
  }
  walk(root, (node) => {
    if (node.type === 'AssignmentExpression' && pathOf(node.left).at(-1) !== 'displayName') add(node.left)
    if (node.type === 'UpdateExpression') add(node.argument)
    if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return
    if (MUTATOR.test(keyName(node.callee.property, node.callee.computed) ?? '')) add(node.callee)
    else if (/^Object\.(assign|definePropert)/.test(pathOf(node.callee).join('.'))) add(node.arguments[0])
  })
  return changed
}
