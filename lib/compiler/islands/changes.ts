import type { Node } from 'oxc-parser'
import type { Diagnostic } from '../../common/errors.js'
import { keyName, pathOf, walk } from '../syntax/nodes.js'
import type { Outline } from './outline.js'
import type { Part } from './parts.js'
import type { Reached } from './reach.js'

const MUTATOR = /^(push|unshift|pop|shift|splice|sort|reverse|fill|set|add|delete|clear)$/
const FIX = 'If the island needs the change, make it part of the declaration.'

/** Statements that stay on the server although they change something public, which then differs in the browser. */
export function changesLeftBehind({ parts, diagnosticAt }: Outline, reached: Reached): Diagnostic[] {
  const isPublic = new Set([...reached.keys()].flatMap(({ declared }) => [...declared]))
  return parts.flatMap((part) => {
    if (part.kind !== 'statement' || reached.has(part)) return []
    const name = variablesChanged(part).find((each) => isPublic.has(each))
    const message = `changes "${name}", which an island uses, in a statement that runs only on the server. ${FIX}`
    return name ? diagnosticAt(part.node, message) : []
  })
}

function variablesChanged({ node: root, references }: Part): string[] {
  const outer = new Set<Node>(references)
  const changed: string[] = []
  walk(root, (node) => {
    let target = targetOf(node)
    while (target?.type === 'MemberExpression') target = target.object
    if (target?.type === 'Identifier' && outer.has(target)) changed.push(target.name)
  })
  return changed
}

function targetOf(node: Node): Node | undefined {
  if (node.type === 'AssignmentExpression') return pathOf(node.left).at(-1) === 'displayName' ? undefined : node.left
  if (node.type === 'UpdateExpression') return node.argument
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined
  if (MUTATOR.test(keyName(node.callee.property, node.callee.computed) ?? '')) return node.callee
  return /^Object\.(assign|definePropert)/.test(pathOf(node.callee).join('.')) ? node.arguments[0] : undefined
}
