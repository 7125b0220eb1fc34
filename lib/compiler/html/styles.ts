/** The `<style>` elements of an HTML file, as the plugin's CSS. */
import { attributeOf, type Element, isInside, placeOf, textIn } from './document.js'

/** Stands for `<body>`. As a tag, it leaves the specificity of a selector as it was. */
export const BODY_TAG = 'page-body'

const COMMENT_STRING_OR_PUNCTUATION =
  /\/\*.*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|url\([^"')]*\)|[{};]/gis
const BODY = /\[[^\][]*\]|(?<![\w.#:@\\-])body(?![\w\\-])/gi

/** Cuts CSS after each `{`, `}` and `;` that is not in a comment, a string or an address. */
function pieces(css: string): string[] {
  const found: string[] = []
  let start = 0
  for (const { 0: token, index } of css.matchAll(COMMENT_STRING_OR_PUNCTUATION)) {
    if (token.length > 1) continue
    found.push(css.slice(start, index + 1))
    start = index + 1
  }
  return [...found, css.slice(start)]
}

/** A browser ends each sheet by itself: it closes what is left open, and skips a brace that closes nothing. */
function ownSheet(css: string): string {
  let depth = 0
  const rewritten = pieces(css.replace(/<!--|-->/g, (mark) => ' '.repeat(mark.length))).map((piece) => {
    if (piece.endsWith('}') && depth === 0) return `${piece.slice(0, -1)} `
    if (piece.endsWith('}')) depth--
    if (!piece.endsWith('{')) return piece
    depth++
    return /^\s*@/.test(piece) ? piece : piece.replace(BODY, (found) => (found[0] === '[' ? found : BODY_TAG))
  })
  return rewritten.join('') + '}'.repeat(depth)
}

/** Each rule stays on the line that it has in the file, so that a fault in the CSS is reported there. */
export function collectCss(elements: Element[]): string {
  let css = ''
  let line = 1
  for (const style of elements.filter((each) => each.tagName === 'style' && !isInside(each, 'noscript'))) {
    const [text] = style.childNodes
    if (!text) continue
    const start = placeOf(text)
    const media = attributeOf(style, 'media')?.replace(/[\s{};]+/g, ' ')
    const sheet = ownSheet(textIn(style))
    if (start.line > line || !css) css += '\n'.repeat(start.line - line) + ' '.repeat(start.column - 1)
    css += media && media !== 'all' ? `@media ${media}{${sheet}}` : sheet
    line = Math.max(line, start.line) + sheet.split('\n').length - 1
  }
  return css
}

/** A `style` attribute as the object that React takes. */
export function styleObject(attribute: string): Record<string, string> {
  const declarations = pieces(attribute).flatMap((piece) => {
    const [, name, value] = /^\s*(--[\w-]+|-?[a-z][a-z-]*)\s*:(.*)$/is.exec(piece.replace(/^\s*\/\*.*?\*\//s, '')) ?? []
    if (!name || !value) return []
    const camelCase = name
      .toLowerCase()
      .replace(/^-ms-/, 'ms-')
      .replace(/-(.)/g, (_, letter) => letter.toUpperCase())
    return [[name.startsWith('--') ? name : camelCase, value.replace(/;$/, '').trim()]]
  })
  return Object.fromEntries(declarations)
}
