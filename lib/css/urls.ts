/** Finds every URL in a stylesheet, and holds it to the allowed schemes. */
import { eachItem, type Item, isString, isWord, textOf } from './tokens.js'

type Rewrite = (url: string) => string

/**
 * The characters that are percent-encoded, because parsers could disagree on where an unquoted URL with one of them
 * ends.
 */
const AMBIGUOUS = /["'()[\]{}\\*<>\s]/g
/** In these functions a string is a URL. */
const TAKES_URLS = /^(url|src|image|filter|(-webkit-)?image-set)$/
/**
 * These functions are replaced by one of their arguments, so a string in them is a URL if it would be one in their
 * place.
 */
const SUBSTITUTES = /^(var|env|if|attr)$/
export const INVALID_URL = 'about:invalid'

function percentEncode(character: string): string {
  const code = character.charCodeAt(0)
  return code < 128 ? `%${code.toString(16).padStart(2, '0')}` : encodeURIComponent(character)
}

/** The URL as it is safe to write, with or without quotes. Undefined when its scheme is not allowed. */
export function allowedUrl(url: string): string | undefined {
  const isAllowed = URL.canParse(url, 'https://site') && /^(https?|data):$/.test(new URL(url, 'https://site').protocol)
  return isAllowed ? url.replace(AMBIGUOUS, percentEncode) : undefined
}

/**
 * Passes every URL through `rewrite`, in place. That includes strings that are URLs because of the function that they
 * stand in, or that their variable is used in.
 */
export function rewriteUrls(items: Item[], rewrite: Rewrite): void {
  const variables = new Set<string>()
  for (const [item] of eachItem(items)) rewriteValue(item, false, variables, rewrite)
  if (variables.size === 0) return
  const declarations = declarationsByName(items)
  // The loop also visits the variables that `rewriteValue` adds to the set on the way.
  for (const name of variables) {
    for (const item of declarations.get(name) ?? []) rewriteValue(item, true, variables, rewrite)
  }
}

/** `variables` gains the custom properties that are used where a string is a URL. */
function rewriteValue(item: Item, isUrlPlace: boolean, variables: Set<string>, rewrite: Rewrite): void {
  if (!isUrlPlace && !item.tokens.includes('(')) return
  const open: { name: string; isUrlPlace: boolean; start: number }[] = []
  const tokens: string[] = []
  for (const token of item.tokens) {
    const inner = open.at(-1) ?? { name: '', isUrlPlace, start: 0 }
    if (token === '(') {
      const name = textOf(tokens.at(-1) ?? '').toLowerCase()
      const takesUrls = TAKES_URLS.test(name) || (SUBSTITUTES.test(name) && inner.isUrlPlace)
      open.push({ name, isUrlPlace: takesUrls, start: tokens.length + 1 })
    } else if (token === ')') {
      open.pop()
      if (inner.name === 'url' && !isString(tokens[inner.start] ?? '')) {
        tokens.push(rewrite(textOf(tokens.splice(inner.start).join(''))))
      }
    } else if (inner.isUrlPlace && inner.name === 'var' && isWord(token) && token.startsWith('--')) {
      variables.add(textOf(token))
    }
    tokens.push(inner.isUrlPlace && isString(token) ? `"${rewrite(textOf(token))}"` : token)
  }
  item.tokens = tokens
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
