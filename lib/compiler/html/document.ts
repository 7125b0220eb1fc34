/** Reading a parsed HTML file. */
import { type DefaultTreeAdapterTypes, parse } from 'parse5'
import { type Place, START } from '../diagnostics.js'

export type Element = DefaultTreeAdapterTypes.Element
export type ChildNode = DefaultTreeAdapterTypes.ChildNode

/** As a browser reads it, with all that is untidy repaired. The content of a `<noscript>` is read as markup. */
export function parseDocument(source: string): { elements: Element[]; isDocument: boolean } {
  const document = parse(source, { sourceCodeLocationInfo: true, scriptingEnabled: false })
  const elements: Element[] = []
  const collect = (nodes: ChildNode[]): void => {
    for (const node of nodes.filter(isElement)) {
      elements.push(node)
      collect(node.childNodes)
    }
  }
  collect(document.childNodes)
  const isWritten = ({ tagName, sourceCodeLocation }: Element): boolean =>
    /^(html|body)$/.test(tagName) && !!sourceCodeLocation
  return { elements, isDocument: document.childNodes[0]?.nodeName === '#documentType' || elements.some(isWritten) }
}

export function isElement(node: ChildNode): node is Element {
  return 'tagName' in node
}

export function attributeOf({ attrs }: Element, name: string): string | undefined {
  return attrs.find((attribute) => attribute.name === name)?.value
}

export function textIn({ childNodes }: Element): string {
  return childNodes.map((node) => ('value' in node ? node.value : '')).join('')
}

export function isInside({ parentNode }: Element, tag: string): boolean {
  return !!parentNode && 'tagName' in parentNode && (parentNode.tagName === tag || isInside(parentNode, tag))
}

/** The place of an element, or of one of its attributes. One that the parser added has the place of its parent. */
export function placeOf(node: ChildNode, attribute = ''): Place {
  const { parentNode } = node
  const location = (isElement(node) && node.sourceCodeLocation?.attrs?.[attribute]) || node.sourceCodeLocation
  if (location) return { line: location.startLine, column: location.startCol }
  return parentNode && 'tagName' in parentNode ? placeOf(parentNode) : START
}

export function isStylesheetLink(element: Element): boolean {
  if (element.tagName !== 'link') return false
  const rel = attributeOf(element, 'rel') ?? ''
  // A preloaded sheet with a handler is a way to load it without blocking the page.
  const isLoadedLate = attributeOf(element, 'as') === 'style' && attributeOf(element, 'onload') !== undefined
  return isLoadedLate || (/\bstylesheet\b/i.test(rel) && !/\balternate\b/i.test(rel))
}

/** Whether an address names a file beside the page, and not one on a site. */
export function isLocalFile(address: string): boolean {
  return /^(?![a-z][a-z\d+.-]*:)[^/#?]/i.test(address.trim())
}

/** The attribute by which an element loads a file, if it does. */
export function fileAttribute(element: Element): string | undefined {
  if (isStylesheetLink(element)) return 'href'
  if (element.tagName === 'video' && attributeOf(element, 'poster')) return 'poster'
  return /^(script|img|source|video|audio|input)$/.test(element.tagName) ? 'src' : undefined
}
