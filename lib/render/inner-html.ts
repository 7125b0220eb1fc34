/** The text of `dangerouslySetInnerHTML` never reaches a page: it is parsed, checked like JSX, and written anew. */
import { type DefaultTreeAdapterTypes, defaultTreeAdapter, html as names, parseFragment } from 'parse5'
import { allowedAttribute } from './allowed-attributes.js'
import { checkOf, dropAttribute } from './attribute-checks.js'
import { fixedHtml } from './attributes.js'
import type { Budget } from './budget.js'
import { escapeHtml } from './escape.js'
import { sandboxedFrame } from './frames.js'
import { checkInert, jsonLdText } from './inert-tags.js'
import { checkText, enter, MATH, type Place, SVG } from './nesting.js'
import { isStyling, type StyleElements } from './style-elements.js'
import { VOID_TAGS } from './tags.js'

type ChildNode = DefaultTreeAdapterTypes.ChildNode
type Element = DefaultTreeAdapterTypes.Element

/** The parser's work grows with the depth and the number of nodes, so both are counted while it runs. */
function parse(source: string, { parent, content }: Place, depth: number, budget: Budget): ChildNode[] {
  // The parser makes a document and a root of its own.
  let open = depth - 1
  let made = -2
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(...parts) {
      if (++made > budget.nodesLeft) budget.spend(made, 0)
      return defaultTreeAdapter.createElement(...parts)
    },
    onItemPush: () => budget.checkDepth(++open),
    onItemPop: () => open--,
    // Comments are dropped, since React finds its way through a page by them. So are attributes of <html> and <body>.
    appendChild: (node, child) => child.nodeName === '#comment' || defaultTreeAdapter.appendChild(node, child),
    adoptAttributes() {},
  }
  const namespace = content === SVG ? names.NS.SVG : content === MATH ? names.NS.MATHML : names.NS.HTML
  const context = defaultTreeAdapter.createElement(parent, namespace, [])
  return parseFragment(context, source, { treeAdapter, scriptingEnabled: false }).childNodes
}

/** The limits and permissions that the markup is checked against. `frames` are the granted hosts. */
interface Bounds {
  budget: Budget
  frames: string[]
  styles: StyleElements
}

function frameAttributesHtml(element: Element, place: Place, hosts: string[]): string {
  const given = Object.fromEntries(element.attrs.map(({ name, value }) => [name, value]))
  const { props, fixed } = sandboxedFrame(given, hosts)
  const attrs = element.attrs.filter(({ name }) => Object.hasOwn(props, name))
  return attributesHtml({ ...element, attrs }, place) + fixedHtml(fixed)
}

function attributesHtml({ tagName: tag, attrs }: Element, place: Place): string {
  checkInert(tag, Object.fromEntries(attrs.map(({ name, value }) => [name === 'itemprop' ? 'itemProp' : name, value])))
  let html = ''
  for (const { prefix, name: local, value } of attrs) {
    const name = prefix ? `${prefix}:${local}` : local
    if (!allowedAttribute(tag, name)) {
      dropAttribute(tag, name)
      continue
    }
    checkOf(tag, name)?.(value, `The ${name} of <${tag}>`, place)
    html += ` ${name}="${escapeHtml(value)}"`
  }
  return html
}

/** Doubles a line break at the start of a `<pre>` or a `<textarea>`, because a parser drops the first one. */
export function keepLeadingBreak(tag: string, html: string): string {
  return html[0] === '\n' && (tag === 'pre' || tag === 'textarea') ? `\n${html}` : html
}

const textIn = ({ childNodes }: Element): string =>
  childNodes.map((node) => ('value' in node ? node.value : '')).join('')

/** The HTML that is left in place of a `<style>` or of a font's `<link>`. Undefined for any other element. */
function stylingHtml(element: Element, place: Place, { styles, budget }: Bounds): string | undefined {
  const { tagName: tag, attrs } = element
  if (tag !== 'style' && tag !== 'link') return undefined
  const props = Object.fromEntries(attrs.map(({ name, value }) => [name, value]))
  const styling = { tag, props, children: tag === 'style' ? textIn(element) : null }
  if (!isStyling(styling)) return undefined
  const left = styles.take(styling, place)
  // React does not hydrate this markup, so a <link> need not stay in it.
  if (left?.tag !== 'style') return ''
  enter(place, tag)
  const html = `<style>${left.children}</style>`
  budget.spend(1, html.length)
  return html
}

function elementHtml(element: Element, place: Place, depth: number, bounds: Bounds): string {
  const { tagName: tag, childNodes } = element
  const { budget, frames } = bounds
  const styling = stylingHtml(element, place, bounds)
  if (styling !== undefined) return styling
  const inner = enter(place, tag)
  const start = `<${tag}${tag === 'iframe' ? frameAttributesHtml(element, place, frames) : attributesHtml(element, place)}`
  budget.checkDepth(depth)
  budget.spend(1, start.length + tag.length + 4)
  if (VOID_TAGS.has(tag)) return `${start}/>`
  if (tag === 'iframe') return `${start}></iframe>`
  if (tag !== 'script') return `${start}>${childrenHtml(childNodes, inner, depth, bounds)}</${tag}>`
  const text = jsonLdText(textIn(element))
  budget.spend(1, text.length)
  return `${start}>${text}</${tag}>`
}

function childrenHtml(nodes: ChildNode[], place: Place, depth: number, bounds: Bounds): string {
  let html = ''
  for (const node of nodes) {
    if ('tagName' in node) {
      html += elementHtml(node, place, depth + 1, bounds)
    } else if ('value' in node) {
      checkText(place, node.value)
      const text = escapeHtml(node.value)
      bounds.budget.spend(1, text.length)
      html += text
    }
  }
  return keepLeadingBreak(place.parent, html)
}

/** `place` and `depth` are those inside the element that has the prop. */
export function innerHtml(source: string, place: Place, depth: number, bounds: Bounds): string {
  bounds.budget.spendParsing(source.length)
  return childrenHtml(parse(source, place, depth, bounds.budget), place, depth, bounds)
}
