import type { CallExpression, Expression } from 'oxc-parser'
import type { ImportOf } from '../syntax/imported.js'
import { childPart, fieldName, literalOf, type Markup, propPart } from './markup.js'

export const JSX_RUNTIME = 'react/jsx-runtime'

/**
 * The children in a `children` prop. A list of one stays one child, because it differs from its item both to a
 * component that looks at it and to `useId`.
 */
function childrenOf(value: Expression): Markup['children'] {
  const isList =
    value.type === 'ArrayExpression' &&
    value.elements.length > 1 &&
    value.elements.every((item) => item && item.type !== 'SpreadElement')
  return (isList ? (value.elements as Expression[]) : [value]).map(childPart)
}

/** Reads `jsx('div', { id, ...rest, children }, key)`, with the fields in the order in which compilers write them. */
export function markupOfCall(node: CallExpression, importOf: ImportOf): Markup | undefined {
  const [type, given, key, ...more] = node.arguments
  const tag = type && literalOf(type)
  if (typeof tag !== 'string' || given?.type !== 'ObjectExpression' || key?.type === 'SpreadElement') return undefined
  const callee = importOf(node.callee)
  if (callee?.module !== JSX_RUNTIME || !/^jsxs?$/.test(callee.name) || node.optional || more.length) return undefined

  const markup: Markup = { node, tag, props: [], children: [], key: key && { expression: key } }
  for (const property of given.properties) {
    if (markup.children.length) return undefined
    const name = fieldName(property)
    if (property.type === 'Property' && name === 'children') markup.children = childrenOf(property.value)
    else if (markup.spread) return undefined
    else if (property.type === 'SpreadElement') markup.spread = property.argument
    // An object lists the fields whose names are numbers first, which would change the order of the holes.
    else if (name && !/^\d/.test(name)) markup.props.push([name, propPart(name, property.value)])
    else return undefined
  }
  return markup
}
