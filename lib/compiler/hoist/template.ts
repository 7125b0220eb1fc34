/** Splits one JSX element into what is the same in every render and the expressions that are not. */
import type { Expression, JSXAttribute, JSXChild, JSXElement, ObjectExpression } from 'oxc-parser'
import { type Hole, type SourcePlace, SPECIAL_TAGS, type Template, type TemplateValue } from '../../protocol/tree.js'
import { attributeText, childText } from './text.js'

export interface Split {
  template: Template
  /** In the order of the source. `prop` is null for a child. */
  holes: { expression: Expression; prop: string | null }[]
}

/** Props that are more than an attribute. */
const UNHOISTED_PROP = /^(children|ref|dangerouslySetInnerHTML|suppress.*|__.*)$/

function nameOf({ name }: JSXAttribute): string {
  return name.type === 'JSXIdentifier' ? name.name : `${name.namespace.name}:${name.name.name}`
}

export function keyOf({ openingElement }: JSXElement): JSXAttribute | undefined {
  return openingElement.attributes.find(
    (attribute): attribute is JSXAttribute => attribute.type === 'JSXAttribute' && nameOf(attribute) === 'key',
  )
}

function isPlainAttribute(attribute: JSXAttribute): boolean {
  const { value } = attribute
  if (UNHOISTED_PROP.test(nameOf(attribute))) return false
  if (value?.type === 'Literal') return attributeText(value.raw?.slice(1, -1) ?? '') !== undefined
  return value === null ? nameOf(attribute) !== 'key' : value.type === 'JSXExpressionContainer'
}

function isPlainChild(child: JSXChild): boolean {
  return child.type === 'JSXText' ? childText(child.raw ?? '') !== undefined : child.type !== 'JSXSpreadChild'
}

/** The tag of an element that can be part of a template. */
export function hoistableTag({ openingElement: { name, attributes }, children }: JSXElement): string | undefined {
  if (name.type !== 'JSXIdentifier' || !/^[a-z]/.test(name.name) || SPECIAL_TAGS.has(name.name)) return undefined
  const plain = attributes.filter((attribute) => attribute.type === 'JSXAttribute').filter(isPlainAttribute)
  // `value` overrides `defaultValue` unless it is null, which a template cannot express. The same goes for `checked`.
  const names = new Set(plain.map((attribute) => nameOf(attribute).replace('default', '').toLowerCase()))
  return names.size === attributes.length && children.every(isPlainChild) ? name.name : undefined
}

function literalOf(expression: Expression): string | number | boolean | undefined {
  if (expression.type !== 'Literal') return undefined
  const { value, raw } = expression
  // The parser's own decoding of escapes differs from an engine's for lone surrogates.
  if (typeof value === 'string') return raw?.includes('\\u') ? undefined : value
  return typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value)) ? value : undefined
}

function literalStyle({ properties }: ObjectExpression): TemplateValue | undefined {
  const style: Record<string, string | number> = {}
  for (const property of properties) {
    if (property.type !== 'Property' || property.computed) return undefined
    const name = property.key.type === 'Identifier' ? property.key.name : literalOf(property.key as Expression)
    const value = literalOf(property.value)
    if (typeof name !== 'string' || name === '__proto__' || value === undefined || typeof value === 'boolean') {
      return undefined
    }
    style[name] = value
  }
  return { style }
}

/** `root` must have a `hoistableTag`. Its key is left out. */
export function split(root: JSXElement, locate: (offset: number) => SourcePlace): Split {
  const holes: Split['holes'] = []

  function hole(expression: Expression, prop: string | null): Hole {
    return { hole: holes.push({ expression, prop }), at: locate(expression.start) }
  }

  function propValue(name: string, value: JSXAttribute['value']): TemplateValue {
    if (value === null) return true
    if (value.type === 'Literal') return attributeText(value.raw?.slice(1, -1) ?? '') ?? ''
    const { expression } = value as { expression: Expression }
    const isStyle = name === 'style' && expression.type === 'ObjectExpression'
    return (isStyle ? literalStyle(expression) : literalOf(expression)) ?? hole(expression, name)
  }

  function childParts(child: JSXChild): Template['children'] {
    if (child.type === 'JSXText') {
      const text = childText(child.raw ?? '')
      return text ? [text] : []
    }
    if (child.type === 'JSXExpressionContainer') {
      if (child.expression.type === 'JSXEmptyExpression') return []
      const literal = literalOf(child.expression)
      return [typeof literal === 'string' ? literal : hole(child.expression, null)]
    }
    const tag = child.type === 'JSXElement' && !keyOf(child) ? hoistableTag(child) : undefined
    return [tag ? element(child as JSXElement, tag) : hole(child as Expression, null)]
  }

  function element(node: JSXElement, tag: string): Template {
    const props: Template['props'] = {}
    for (const attribute of node.openingElement.attributes as JSXAttribute[]) {
      const name = nameOf(attribute)
      if (name !== 'key') props[name] = propValue(name, attribute.value)
    }
    return { tag, props, children: node.children.flatMap(childParts), at: locate(node.start) }
  }

  return { template: element(root, hoistableTag(root) as string), holes }
}
