/**
 * Rich text is a string in a very small part of HTML: paragraphs, two headings, lists, bold, italic and links. It is
 * read into the flat model below, which can hold nothing else, and pages are made from that model, never from the string.
 */

/** Text in one style. A line break is `\n`. */
export interface Run {
  text: string
  bold: boolean
  italic: boolean
  href: string
}

type BlockTag = 'p' | 'h2' | 'h3' | 'ul' | 'ol'

/** A list has a line for each item, and any other block has one line. */
export interface Block {
  tag: BlockTag
  lines: Run[][]
}

const TAG = /<(\/?)(p|h2|h3|ul|ol|li|strong|b|em|i|a|br)(?: href="([^"<>]*)")? ?\/?>/g
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", nbsp: '\u00a0' }
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const LINK = /^(\/(?!\/)|[#?]|https?:\/\/[^/]|(mailto|tel|sms):.)/i

export const LINK_ADVICE = 'Give a path such as /products, or an address that starts with https://, mailto: or tel:.'

/** Whether this leads to a page of the site, a web address, an email address or a phone number. */
export function isLink(address: string): boolean {
  return LINK.test(address) && !/[^!-\uffff]|[\\"<>]/.test(address)
}

export function escapeRichText(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ESCAPES[character] as string)
}

function decode(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|#39|nbsp);/g, (_, name: string) => ENTITIES[name] as string)
}

/** Says why the source is not valid rich text, or returns undefined. A source that passes is also safe as HTML. */
export function richTextFault(source: string): string | undefined {
  for (const [, , , href] of source.matchAll(TAG)) {
    if (href !== undefined && !isLink(decode(href))) return `It has a link that is not allowed. ${LINK_ADVICE}`
  }
  const stray = /<[^<>]{0,30}>?/.exec(source.replace(TAG, ' '))?.[0]
  const allowed = 'Rich text can have <p>, <h2>, <h3>, <ul>, <ol>, <li>, <strong>, <em>, <br> and <a href="…">'
  return stray && `It has ${JSON.stringify(stray)}. ${allowed}. Write any other "<" as "&lt;".`
}

function append(line: Run[], run: Run): void {
  const last = line.at(-1)
  if (last?.bold === run.bold && last.italic === run.italic && last.href === run.href) last.text += run.text
  else line.push(run)
}

/** Parses rich text, and never fails: misplaced tags are put right, and an unknown tag is read as text. */
function readRichText(source: string): Block[] {
  const blocks: Block[] = []
  const style = { bold: false, italic: false, href: '' }
  let tag: BlockTag = 'p'
  let listDepth = 0
  let block: Block | undefined
  let line: Run[] | undefined

  function add(given: string): void {
    const text = line ? given : given.trimStart()
    if (!text) return
    if (!block) {
      block = { tag, lines: [] }
      blocks.push(block)
    }
    if (!line) {
      line = []
      block.lines.push(line)
    }
    append(line, { ...style, text })
  }

  function divide(name: string, opens: boolean): void {
    const wasInList = listDepth > 0
    if (name === 'ul' || name === 'ol') listDepth = Math.max(0, listDepth + (opens ? 1 : -1))
    line = undefined
    if (wasInList && listDepth > 0) return
    block = undefined
    tag = opens && name !== 'li' ? (name as BlockTag) : 'p'
  }

  let position = 0
  for (const match of source.matchAll(TAG)) {
    const [whole, slash, name = '', href = ''] = match
    add(decode(source.slice(position, match.index)))
    position = match.index + whole.length
    if (name === 'br') add('\n')
    else if (name === 'strong' || name === 'b') style.bold = !slash
    else if (name === 'em' || name === 'i') style.italic = !slash
    else if (name === 'a') style.href = !slash && isLink(decode(href)) ? decode(href) : ''
    else divide(name, !slash)
  }
  add(decode(source.slice(position)))
  return blocks
}

type Create<Node> = (tag: string, href: string | undefined, children: (Node | string)[]) => Node

/** Builds one node for each block, with the caller's own kind of element. */
export function buildRichText<Node>(source: string, create: Create<Node>): Node[] {
  function inline({ text, bold, italic, href }: Run): (Node | string)[] {
    let nodes = text.split('\n').flatMap((part, index) => (index ? [create('br', undefined, []), part] : [part]))
    if (italic) nodes = [create('em', undefined, nodes)]
    if (bold) nodes = [create('strong', undefined, nodes)]
    return href ? [create('a', href, nodes)] : nodes
  }
  return readRichText(source).map(({ tag, lines }) => {
    const contents = lines.map((line) => line.flatMap(inline))
    const isList = tag === 'ul' || tag === 'ol'
    return create(tag, undefined, isList ? contents.map((item) => create('li', undefined, item)) : contents.flat())
  })
}

/** The same rich text in its one tidy spelling, which `richTextFault` always passes. */
export function tidyRichText(source: string): string {
  const blocks = buildRichText<{ html: string }>(source, (tag, href, children) => {
    const inner = children.map((child) => (typeof child === 'string' ? escapeRichText(child) : child.html)).join('')
    return { html: tag === 'br' ? '<br>' : `<${tag}${href ? ` href="${escapeRichText(href)}"` : ''}>${inner}</${tag}>` }
  })
  return blocks.map(({ html }) => html).join('')
}

/** The rich text as plain text on one line. */
export function richTextWords(source: string): string {
  const lines = readRichText(source).flatMap((block) => block.lines)
  const words = lines.map((line) => line.map((run) => run.text).join('')).join(' ')
  return words.replace(/\s+/g, ' ').trim()
}
