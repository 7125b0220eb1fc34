import { HEAD } from '../../protocol/tree.js'
import { Children } from './children.js'
import { FRAGMENT, isValidElement, jsx, type Props } from './element.js'
import { Wired, walk } from './walk.js'

/** Next joins the parts of `<title>{name} | Shop</title>`, which React alone would refuse. */
function withJoinedTitles(children: unknown): unknown[] {
  return Children.toArray(children).map((child) => {
    if (!isValidElement(child)) return child
    if (child.type === FRAGMENT) return withJoinedTitles(child.props.children)
    return child.type === 'title' ? jsx('title', { children: Children.toArray(child.props.children).join('') }) : child
  })
}

/** `next/head`. The host takes the page's metadata from its children, and puts the others before the output. */
export function Head({ children }: Props): unknown {
  return new Wired(() => [HEAD, walk(withJoinedTitles(children))])
}
