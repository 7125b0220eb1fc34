import type { Diagnostic } from '../../common/errors.js'
import type { Embedded } from '../assets.js'
import { locator, quote } from '../diagnostics.js'
import { eachItem, type Item, isString, isWord, textOf } from './tokens.js'

type Place = Pick<Diagnostic, 'line' | 'column'>

/** What would make the end of an unquoted URL a matter of opinion. */
const AMBIGUOUS = /["'()[\]{}\\*<>\s]/g
/** In these functions a string is a URL. */
const TAKES_URLS = /^(url|src|image|filter|(-webkit-)?image-set)$/
/** These stand for one of their arguments, which then means what it would mean in their place. */
const SUBSTITUTES = /^(var|env|if|attr)$/
const LEFT_OUT = 'about:invalid'
const MOST_SEARCHED = 50

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').replace(/../g, '%$&')
}

/** Holds the URLs of one stylesheet to the allowed schemes, and turns embedded files into assets. */
export class CssUrls {
  readonly #embedded: Embedded
  readonly #css: string
  readonly #locate: ReturnType<typeof locator>
  readonly #written = new Set([LEFT_OUT])
  readonly warnings: Diagnostic[] = []

  constructor(css: string, embedded: Embedded) {
    this.#css = css
    this.#locate = locator(css)
    this.#embedded = embedded
  }

  /** The URL to write instead. Without `place`, a warning goes to where the URL first stands in the stylesheet. */
  rewrite(url: string, place?: Place): string {
    const { protocol } = URL.canParse(url, 'https://site') ? new URL(url, 'https://site') : { protocol: '' }
    if (!/^(https?|data):$/.test(protocol)) {
      this.#warn(`has the URL ${quote(url)} in its CSS, which is left out. Use https: or data:.`, url, place)
      return LEFT_OUT
    }
    if (!/^([a-z]+:|[/#]|$)/i.test(url)) {
      const fix = 'Name the file in url(), and embed it with "standin pack".'
      this.#warn(`has the relative URL ${quote(url)} in its CSS. ${fix}`, url, place)
    }
    const written = this.#embedded.extract(url) ?? url.replace(AMBIGUOUS, percentEncode)
    this.#written.add(written)
    return written
  }

  /**
   * Rewrites the URLs that lightningcss does not show to its `Url` visitor: all in `image-set()` and in the initial
   * value of `@property`, and strings that are URLs because of where they stand or where their variable is used.
   */
  rewriteTheRest(items: Item[]): void {
    const declarations = declarationsByName(items)
    const variables = new Set<string>()
    for (const [item] of eachItem(items)) this.#rewriteValue(item, false, variables)
    // A set also yields what is added to it on the way.
    for (const name of variables) {
      for (const item of declarations.get(name) ?? []) this.#rewriteValue(item, true, variables)
    }
  }

  /** `variables` gains the custom properties that are used where a string is a URL. */
  #rewriteValue(item: Item, isUrlPlace: boolean, variables: Set<string>): void {
    const open: { name: string; isUrlPlace: boolean; start: number }[] = []
    const tokens: string[] = []
    const once = (url: string): string => (this.#written.has(url) ? url : this.rewrite(url))
    for (const token of item.tokens) {
      const inner = open.at(-1) ?? { name: '', isUrlPlace, start: 0 }
      if (token === '(') {
        const name = textOf(tokens.at(-1) ?? '').toLowerCase()
        const takesUrls = TAKES_URLS.test(name) || (SUBSTITUTES.test(name) && inner.isUrlPlace)
        open.push({ name, isUrlPlace: takesUrls, start: tokens.length + 1 })
      } else if (token === ')') {
        open.pop()
        if (inner.name === 'url' && !isString(tokens[inner.start] ?? '')) {
          tokens.push(once(textOf(tokens.splice(inner.start).join(''))))
        }
      } else if (inner.isUrlPlace && inner.name === 'var' && isWord(token) && token.startsWith('--')) {
        variables.add(textOf(token))
      }
      tokens.push(inner.isUrlPlace && isString(token) ? `"${once(textOf(token))}"` : token)
    }
    item.tokens = tokens
  }

  #warn(message: string, url: string, place?: Place): void {
    if (!place && this.warnings.length >= MOST_SEARCHED) return
    const { line, column } = place ?? this.#locate(Math.max(0, this.#css.indexOf(url)))
    this.warnings.push({ line, column, message })
  }
}

/** The declarations that give each custom property a value. */
function declarationsByName(items: Item[]): Map<string, Item[]> {
  const found = new Map<string, Item[]>()
  for (const [item, parent] of eachItem(items)) {
    const name = textOf((item.tokens[0] === 'initial-value' ? parent?.tokens.at(-1) : item.tokens[0]) ?? '')
    if (!found.get(name)?.push(item)) found.set(name, [item])
  }
  return found
}
