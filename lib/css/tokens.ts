/**
 * CSS that cannot be scoped. The message has no subject, so that the caller can put a place or "A <style>" in front.
 */
export class CssError extends Error {}

/** A declaration, or an at-rule or a style rule with what its braces hold. */
export interface Item {
  tokens: string[]
  block?: Item[]
}

const ESCAPE = String.raw`\\(?:[0-9a-fA-F]{1,6}[ \t\n]?|[^\n\r\f])`
const STRING = String.raw`"(?:[^"\\\n\r\f]|\\[^\n\r\f])*"`
const WORD = String.raw`[@#]?(?:[\w\u0080-\uffff-]|${ESCAPE})+`
const TOKEN = new RegExp(String.raw`${STRING}|${WORD}|/\*|[^]`, 'g')
const CLOSER: Record<string, string> = { '(': ')', '[': ']', '{': '}' }
/** The deepest nesting that is accepted. The later steps recurse, and would overflow the stack without a bound. */
const DEEPEST = 100

export function isString(token: string): boolean {
  return token.length > 1 && token.startsWith('"')
}

export function isWord(token: string): boolean {
  return /^[\w\u0080-\uffff\\-]/.test(token)
}

/** What a word or a string stands for, without its quotes and escapes. */
export function textOf(token: string): string {
  return (isString(token) ? token.slice(1, -1) : token).replace(
    /\\(?:([0-9a-f]{1,6})\s?|(.))/gis,
    (_escape, hex, plain) => (hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : plain),
  )
}

/**
 * Reads what lightningcss or `tidy` printed. Containment rests on a browser seeing the same braces as this function does, so
 * whatever the two could read differently is refused: comments, stray quotes and backslashes, brackets in a bare URL.
 */
export function readItems(css: string): Item[] {
  const root: Item[] = []
  const open: { closer: string; parent?: Item[]; isUrl?: boolean }[] = []
  let items = root
  let tokens: string[] = []
  const refuse = (): Error =>
    new CssError('has CSS whose brackets or quotes do not pair up. Check its custom properties and URLs.')
  const endItem = (block?: Item[]): void => {
    if (tokens.length || block) items.push({ tokens, block })
    tokens = []
  }

  for (const [token] of css.matchAll(TOKEN)) {
    const innermost = open.at(-1)
    if (open.length > DEEPEST) throw new CssError(`has CSS that is nested more than ${DEEPEST} levels deep.`)
    const inValue = innermost !== undefined && !innermost.parent
    if (innermost?.isUrl && isString(token) && tokens.at(-1) === '(') innermost.isUrl = false
    if (/^(["'\\]|\/\*)$/.test(token) || (innermost?.isUrl && /^["([{]/.test(token))) throw refuse()
    if (token === '{' && !inValue) {
      const block: Item[] = []
      endItem(block)
      open.push({ closer: '}', parent: items })
      items = block
    } else if (token === '}' && innermost?.parent) {
      endItem()
      open.pop()
      items = innermost.parent
    } else if (token === ';' && !inValue) endItem()
    else if (tokens.length > 0 || !/^[ \t\n\r\f]$/.test(token)) {
      const closer = token.length === 1 ? CLOSER[token] : undefined
      if (closer) open.push({ closer, isUrl: token === '(' && /url$/i.test(textOf(tokens.at(-1) ?? '')) })
      else if (/^[)\]}]$/.test(token) && open.pop()?.closer !== token) throw refuse()
      tokens.push(token)
    }
  }
  if (open.length) throw refuse()
  endItem()
  return root
}

export function writeItems(items: Item[]): string {
  const last = items.length - 1
  return items
    .map(({ tokens, block }, index) => {
      const text = tokens.join('') + (block ? `{${writeItems(block)}}` : '')
      // The value of a custom property may be in braces.
      const needsEnd = !block || text.startsWith('--')
      return needsEnd && (index < last || text.startsWith('@')) ? `${text};` : text
    })
    .join('')
}

/** The name of an at-rule, in lower case and without a vendor's prefix. */
export function atRuleName({ tokens: [first = ''] }: Item): string | undefined {
  if (!first.startsWith('@')) return undefined
  return textOf(first.slice(1))
    .toLowerCase()
    .replace(/^-(webkit|moz|o|ms)-/, '')
}

/** A selector with its block. The value of a custom property may be in braces too. */
export function isStyleRule(item: Item): item is Required<Item> {
  return item.block !== undefined && !/^(@|--)/.test(item.tokens[0] ?? '')
}

/** Whether the block of an at-rule holds descriptors or keyframes, and so no selectors. */
export function isDefinition(item: Item): boolean {
  return /^(keyframes|font-face|property|page|counter-style|position-try|font-\w+-values)$/.test(atRuleName(item) ?? '')
}

export function* eachItem(items: Item[], parent?: Item): Generator<[item: Item, parent?: Item]> {
  for (const item of items) {
    yield [item, parent]
    if (item.block) yield* eachItem(item.block, item)
  }
}
