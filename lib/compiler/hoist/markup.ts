/** An element with a fixed tag, as JSX or as the call of `jsx()` that a library was compiled to. */
import type { Expression, Node, ObjectExpression } from 'oxc-parser'
import { SPECIAL_TAGS, type TemplateValue } from '../../protocol/tree.js'
import { VOID_TAGS } from '../../render/tags.js'

/** A value that is known now, or the expression that gives it. */
export type Part = { value: TemplateValue } | { expression: Expression }

/** Its expressions are in the order in which they are evaluated: props, spread, children, key. */
export interface Markup {
  node: Node
  tag: string
  props: [name: string, part: Part][]
  /** The object that is spread after the last prop. */
  spread?: Expression
  children: (string | Expression)[]
  key?: Part
}

/** Props that are more than an attribute. */
const UNHOISTED_PROP = /^(children|key|ref|dangerouslySetInnerHTML|suppress.*|__.*)$/

/** Whether a template can express the element. */
export function isHoistable({ tag, props, spread }: Markup): boolean {
  if (!/^[a-z]/.test(tag) || SPECIAL_TAGS.has(tag) || (spread && VOID_TAGS.has(tag))) return false
  // `value` overrides `defaultValue` unless it is null, which a template cannot express. The same goes for `checked`.
  const names = new Set(props.map(([name]) => name.replace('default', '').toLowerCase()))
  return names.size === props.length && !props.some(([name]) => UNHOISTED_PROP.test(name))
}

export function literalOf(expression: Node): string | number | boolean | undefined {
  if (expression.type !== 'Literal') return undefined
  const { value, raw } = expression
  // The parser's own decoding of escapes differs from an engine's for lone surrogates.
  if (typeof value === 'string') return raw?.includes('\\u') ? undefined : value
  return typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value)) ? value : undefined
}

/** The name of a plain field of an object literal. */
export function fieldName(property: ObjectExpression['properties'][number]): string | undefined {
  if (property.type !== 'Property' || property.computed || property.method || property.kind !== 'init') return undefined
  const name = property.key.type === 'Identifier' ? property.key.name : literalOf(property.key)
  return typeof name === 'string' && name !== '__proto__' ? name : undefined
}

function literalStyle({ properties }: ObjectExpression): TemplateValue | undefined {
  const style: Record<string, string | number> = {}
  for (const property of properties) {
    const name = fieldName(property)
    const value = property.type === 'Property' ? literalOf(property.value) : undefined
    if (name === undefined || value === undefined || typeof value === 'boolean') return undefined
    style[name] = value
  }
  return { style }
}

export function propPart(name: string, expression: Expression): Part {
  const isStyle = name === 'style' && expression.type === 'ObjectExpression'
  const value = isStyle ? literalStyle(expression) : literalOf(expression)
  return value === undefined ? { expression } : { value }
}

export function childPart(expression: Expression): string | Expression {
  const literal = literalOf(expression)
  return typeof literal === 'string' ? literal : expression
}
