/** Splits one element into what is the same in every render and the expressions that are not. */
import type { Expression, Node } from 'oxc-parser'
import type { Hole, SourcePlace, Template } from '../../protocol/tree.js'
import type { Markup } from './markup.js'

export interface Split {
  template: Template
  /** The holes, in the order of the source. `prop` is null for a child, and for a spread. */
  holes: { expression: Expression; prop: string | null }[]
  /** The hole of the spread. Where the element has no children of its own, the spread's `children` fill that hole. */
  spread?: { hole: number; givesChildren: boolean }
}

/** `markupOf` gives the hoistable element that a node is, if it is one. The key of `root` is left out. */
export function split(
  root: Markup,
  markupOf: (node: Node) => Markup | undefined,
  locate: (offset: number) => SourcePlace,
): Split {
  const holes: Split['holes'] = []
  let spread: Split['spread']

  function hole(expression: Expression, prop: string | null): Hole {
    return { hole: holes.push({ expression, prop }), at: locate(expression.start) }
  }

  /** An element with a spread may have to be made in the ordinary way, so it takes no other into its template. */
  function child(part: string | Expression): Template['children'][number] {
    if (typeof part === 'string') return part
    const inner = root.spread ? undefined : markupOf(part)
    return inner && !inner.key && !inner.spread ? element(inner) : hole(part, null)
  }

  function element(markup: Markup): Template {
    const template: Template = { tag: markup.tag, props: {}, children: [], at: locate(markup.node.start) }
    for (const [name, part] of markup.props) {
      template.props[name] = 'value' in part ? part.value : hole(part.expression, name)
    }
    if (markup.spread) {
      const given = hole(markup.spread, null)
      spread = { hole: given.hole, givesChildren: markup.children.length === 0 }
      if (spread.givesChildren) return { ...template, children: [given] }
    }
    return { ...template, children: markup.children.map(child) }
  }

  const template = element(root)
  return { template, holes, spread }
}
