/** Works out which parts of a file's top level some code needs. This decides what becomes public. */
import type { Node } from 'oxc-parser'
import { keyName, unwrap, walk } from '../syntax/nodes.js'
import { type Initializer, initializerOf } from './initializers.js'
import type { Part } from './parts.js'

/** Each part that was reached, and the part through which it first was. */
export type Reached = Map<Part, Part | undefined>

/**
 * What a part does with the top level:
 * - `a` it needs the variable;
 * - `a.b` it reads this property of it, and `a[]` one by a computed name;
 * - `a*` it passes the variable on as a whole;
 * - `.b` it reads a property of this name, of anything.
 */
export function usesOf({ node: root, declared, references }: Part): string[] {
  const uses = [...declared, ...references.map(({ name }) => name)]
  const passedOn = new Map<Node, string>(references.map((reference) => [reference, reference.name]))
  walk(root, (node) => {
    if (node.type === 'MemberExpression' || node.type === 'JSXMemberExpression') {
      const name = keyName(node.property, 'computed' in node && node.computed)
      const read = name === undefined ? '[]' : `.${name}`
      const object = unwrap(node.object)
      uses.push(read, (object.type === 'ThisExpression' ? 'this' : (passedOn.get(object) ?? '')) + read)
      passedOn.delete(object)
    } else if (node.type === 'ObjectPattern') {
      for (const each of node.properties)
        if (each.type === 'Property') uses.push(`.${keyName(each.key, each.computed)}`)
    }
  })
  return [...uses, ...[...passedOn.values()].map((name) => `${name}*`)]
}

/** An initializer is needed when, for any one of these lists, all its uses occur. */
export function conditionsOf({ variable, properties }: Initializer): string[][] {
  const [first] = properties
  if (first === undefined) return [[variable]]
  const named = [variable, ...properties.map((name) => `.${name}`)]
  const ways = [`${variable}.${first}`, `this.${first}`, `${variable}*`].map((use) => [use, ...named])
  // A property of the global object is a variable too.
  return [[`${variable}[]`], ...ways, ...(variable === 'globalThis' ? [[first]] : [])]
}

function addTo<Value>(groups: Map<string, Value[]>, key: string, value: Value): void {
  const group = groups.get(key)
  if (group) group.push(value)
  else groups.set(key, [value])
}

/**
 * The parts that `roots` need: the declarations that they refer to, and the statements that finish those. A statement
 * that sets a property counts only when needed code may read that property, so `config.secret = …` stays behind.
 */
export function reach(parts: Part[], roots: Part[]): Reached {
  const values = new Map<string, Node | null>()
  for (const { node } of parts) {
    if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier') values.set(node.id.name, node.init)
  }
  const waiting = new Map<string, { part: Part; missing: Set<string> }[]>()
  for (const part of parts) {
    const initializer = part.kind === 'statement' && initializerOf(part.node, (variable) => values.get(variable))
    for (const condition of initializer ? conditionsOf(initializer) : [...part.declared].map((name) => [name])) {
      const waiter = { part, missing: new Set(condition) }
      for (const use of waiter.missing) addTo(waiting, use, waiter)
    }
  }

  const reached: Reached = new Map(roots.map((root) => [root, undefined]))
  // A Map's iterator also visits what is added along the way.
  for (const user of reached.keys()) {
    for (const use of usesOf(user)) {
      for (const { part, missing } of waiting.get(use) ?? []) {
        missing.delete(use)
        if (!missing.size && !reached.has(part)) reached.set(part, user)
      }
      waiting.delete(use)
    }
  }
  return reached
}
