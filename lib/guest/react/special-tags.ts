/** The elements of `SPECIAL_TAGS`, whose children or value React reads by rules of their own. */
import { LIST, REFUSED, TEXT_TAGS, TITLE, type WireNode, type WireProps } from '../../protocol/tree.js'
import { Children } from './children.js'
import type { Props } from './element.js'

function isText(value: unknown): boolean {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint'
}

function textElement(tag: string, props: WireProps, children: unknown): WireNode {
  const text = Array.isArray(children) && children.length < 2 && tag !== 'script' ? children[0] : children
  if (text == null || isText(text)) {
    const content = text == null ? null : `${text}`
    return tag === 'title' ? [TITLE, props, content] : [tag, props, content]
  }
  const reason = `The children of <${tag}> must be one string. Join the parts in a template literal.`
  return [REFUSED, 'react-unsupported', reason]
}

/** An option without a value is chosen by the text of its children, as they are before they render. */
function optionText(children: unknown): string {
  return Children.toArray(children).join('')
}

export function specialElement(
  tag: string,
  given: Props,
  props: WireProps,
  walk: (node: unknown) => WireNode,
): WireNode {
  const { children } = given
  if (TEXT_TAGS.has(tag)) return textElement(tag, props, children)
  if (tag === 'select') {
    const chosen = given.value ?? given.defaultValue
    if (Array.isArray(chosen)) props.value = chosen.map(String)
  }
  if (tag === 'option' && given.value == null) props.children = optionText(children)
  // Only a string that is itself the child of a <pre> keeps its leading line break, so the rest goes in a list.
  return [
    tag,
    props,
    tag === 'pre' && children != null && typeof children !== 'string' ? [LIST, walk(children)] : walk(children),
  ]
}
