/**
 * Reads and changes a form's elements through one interface, whether they are React nodes or stand in a string of HTML.
 */
import type { JsonObject } from '../../common/json.js'
import { escapeHtml } from '../escape.js'
import { styleText } from '../style.js'
import type { RenderedNode } from '../types.js'

/** An element that the host adds. */
export interface Added {
  tag: 'input' | 'span'
  props: Record<string, string>
  style?: Record<string, string>
  text?: string
}

export interface Tag {
  readonly name: string
  /** Takes the attribute's name in HTML. A boolean attribute that is present has the value `''`. */
  get(attribute: string): string | undefined
  set(attribute: string, value: string | undefined): void
  /** The text of a `<textarea>` or an `<option>`. */
  text: string
  /** What the host adds as the first children. */
  readonly first: Added[]
  /** What the host adds after the element. */
  readonly after: Added[]
}

export interface TagVisitor {
  open(tag: Tag): void
  close(name: string): void
  /** Called where an island begins, and where it ends. */
  island(isInside: boolean): void
  /** Whether a form is open. Outside one, HTML without a form is passed over. */
  inForm(): boolean
}

/**
 * A pattern is enough to find tags, because `HtmlWriter` quotes every attribute and leaves no `<` or `>` in a value or
 * a text.
 */
const TAGS = /(<\/?(?:form|button|label|input|textarea|select|option)(?:[ /][^>]*)?>)/
const NAMES = new Set(['form', 'button', 'label', 'input', 'textarea', 'select', 'option'])
const CHARACTERS: Record<string, string> = { quot: '"', amp: '&', '#x27': "'", lt: '<', gt: '>' }
const FLAGS = new Set(['checked', 'selected'])
const REACT_NAMES: Record<string, string> = { checked: 'defaultChecked' }

const unescapeHtml = (html: string): string => html.replace(/&([^;]+);/g, (all, name) => CHARACTERS[name] ?? all)

function addedHtml({ tag, props, style, text = '' }: Added): string {
  const all = style ? { ...props, style: styleText({ style }, '') ?? '' } : props
  const attributes = Object.entries(all).map(([name, value]) => ` ${name}="${escapeHtml(value)}"`)
  return `<${tag}${attributes.join('')}${tag === 'input' ? '/>' : `>${escapeHtml(text)}</${tag}>`}`
}

function addedNode({ tag, props: { value, ...props }, style, text = '' }: Added): RenderedNode {
  const all = { ...props, ...(value !== undefined && { defaultValue: value }), ...(style && { style }) }
  return { kind: 'static', tag, props: all, html: escapeHtml(text) }
}

/** A start tag and the HTML from there to the next tag of a form. */
class HtmlTag implements Tag {
  readonly name: string
  readonly first: Added[] = []
  readonly after: Added[] = []
  private attributes: [name: string, html: string][]
  private following: string

  constructor(source: string, following: string) {
    this.name = /\w+/.exec(source)?.[0] as string
    this.attributes = [...source.matchAll(/ ([^ =]+)="([^"]*)"/g)].map(([, name = '', html = '']) => [name, html])
    this.following = following
  }

  get(attribute: string): string | undefined {
    const html = this.attributes.find(([name]) => name.toLowerCase() === attribute)?.[1]
    return html && unescapeHtml(html)
  }

  set(attribute: string, value: string | undefined): void {
    this.attributes = this.attributes.filter(([name]) => name.toLowerCase() !== attribute)
    if (value !== undefined) this.attributes.push([attribute, escapeHtml(value)])
  }

  get text(): string {
    return unescapeHtml(this.following.replace(/<[^>]*>/g, ''))
  }

  /** A parser drops a line break that comes first in a `<textarea>`. */
  set text(text: string) {
    this.following = (/^[\r\n]/.test(text) ? '\n' : '') + escapeHtml(text)
  }

  html(): string {
    const start = `<${this.name}${this.attributes.map(([name, html]) => ` ${name}="${html}"`).join('')}`
    const [end, added] = this.name === 'input' ? ['/>', this.after] : ['>', this.first]
    return start + end + added.map(addedHtml).join('') + this.following
  }
}

class NodeTag implements Tag {
  readonly name: string
  readonly first: Added[] = []
  readonly after: Added[] = []
  readonly props: JsonObject

  constructor(name: string, props: JsonObject) {
    this.name = name
    this.props = { ...props }
  }

  private propOf(attribute: string): string {
    if (attribute === 'value' && this.name === 'input') return 'defaultValue'
    const known = Object.keys(this.props).find((prop) => prop.toLowerCase() === attribute)
    return known ?? REACT_NAMES[attribute] ?? attribute
  }

  get(attribute: string): string | undefined {
    const value = this.props[this.propOf(attribute)]
    if (value === undefined || typeof value === 'string') return value
    return JSON.stringify(value)
  }

  set(attribute: string, value: string | undefined): void {
    const prop = this.propOf(attribute)
    if (value === undefined) delete this.props[prop]
    else this.props[prop] = FLAGS.has(attribute) || value
  }

  get text(): string {
    return `${this.props.defaultValue ?? ''}`
  }

  set text(text: string) {
    this.props.defaultValue = text
  }
}

function visitHtml(html: string, visitor: TagVisitor): () => string {
  if (!visitor.inForm() && !html.includes('<form')) return () => html
  const [start = '', ...pieces] = html.split(TAGS)
  const writers = [() => start]
  const open: HtmlTag[] = []
  for (let index = 0; index < pieces.length; index += 2) {
    const [source = '', following = ''] = pieces.slice(index, index + 2)
    if (source[1] === '/') {
      const tag = open.pop() as HtmlTag
      visitor.close(tag.name)
      writers.push(() => source + tag.after.map(addedHtml).join('') + following)
    } else {
      const tag = new HtmlTag(source, following)
      visitor.open(tag)
      if (tag.name !== 'input') open.push(tag)
      writers.push(() => tag.html())
    }
  }
  return () => writers.map((write) => write()).join('')
}

function visitContent(node: RenderedNode, visitor: TagVisitor): (first: Added[]) => RenderedNode {
  if (typeof node === 'string' || node.kind === 'original') return () => node
  if ('html' in node) {
    if (node.kind === 'island') visitor.island(true)
    const html = visitHtml(node.html, visitor)
    visitor.island(false)
    const passed = 'children' in node && node.children && visitTags(node.children, visitor)
    return (first) => ({ ...node, html: first.map(addedHtml).join('') + html(), ...(passed && { children: passed() }) })
  }
  const children = visitTags(node.children, visitor)
  return (first) => ({ ...node, children: [...first.map(addedNode), ...children()] })
}

function visitNode(node: RenderedNode, visitor: TagVisitor): () => RenderedNode[] {
  if (typeof node === 'string' || !('tag' in node) || !NAMES.has(node.tag)) {
    const content = visitContent(node, visitor)
    return () => [content([])]
  }
  const tag = new NodeTag(node.tag, node.props)
  visitor.open(tag)
  const content = visitContent(node, visitor)
  visitor.close(tag.name)
  return () => [{ ...(content(tag.first) as typeof node), props: tag.props }, ...tag.after.map(addedNode)]
}

/**
 * Passes the form-related tags to `visitor` in document order. The returned function copies the nodes, with the changes
 * made to those tags.
 */
export function visitTags(nodes: RenderedNode[], visitor: TagVisitor): () => RenderedNode[] {
  const writers = nodes.map((node) => visitNode(node, visitor))
  return () => writers.flatMap((write) => write())
}
