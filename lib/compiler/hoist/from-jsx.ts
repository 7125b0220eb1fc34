import type { Expression, JSXAttribute, JSXChild, JSXElement } from 'oxc-parser'
import { childPart, type Markup, type Part, propPart } from './markup.js'
import { attributeText, childText } from './text.js'

function nameOf({ name }: JSXAttribute): string {
  return name.type === 'JSXIdentifier' ? name.name : `${name.namespace.name}:${name.name.name}`
}

function attributePart(attribute: JSXAttribute): Part | undefined {
  const { value } = attribute
  if (value === null) return { value: true }
  if (value.type === 'JSXExpressionContainer') return propPart(nameOf(attribute), value.expression as Expression)
  const text = value.type === 'Literal' ? attributeText(value.raw?.slice(1, -1) ?? '') : undefined
  return text === undefined ? undefined : { value: text }
}

function childParts(child: JSXChild): Markup['children'] | undefined {
  if (child.type === 'JSXText') {
    const text = childText(child.raw ?? '')
    return text === undefined ? undefined : text ? [text] : []
  }
  if (child.type === 'JSXSpreadChild') return undefined
  if (child.type !== 'JSXExpressionContainer') return [child]
  return child.expression.type === 'JSXEmptyExpression' ? [] : [childPart(child.expression)]
}

/** Undefined for an element that is left to esbuild. */
export function markupOfJsx(node: JSXElement): Markup | undefined {
  const { name, attributes } = node.openingElement
  if (name.type !== 'JSXIdentifier') return undefined
  const markup: Markup = { node, tag: name.name, props: [], children: [] }
  for (const attribute of attributes) {
    if (markup.spread) return undefined
    if (attribute.type === 'JSXSpreadAttribute') {
      markup.spread = attribute.argument
      continue
    }
    const part = attributePart(attribute)
    if (!part) return undefined
    // A key without a value, and a second key, stay among the props, where they prevent hoisting.
    if (nameOf(attribute) === 'key' && attribute.value && !markup.key) markup.key = part
    else markup.props.push([nameOf(attribute), part])
  }
  for (const child of node.children) {
    const parts = childParts(child)
    if (!parts) return undefined
    markup.children.push(...parts)
  }
  return markup
}
