/** Takes the tokens of a selector apart. */

/** Cuts before each token outside all brackets for which `startsPart` holds. */
function cut(tokens: string[], startsPart: (token: string, previous: string) => boolean): string[][] {
  const parts: string[][] = []
  let depth = 0
  let previous = ''
  for (const token of tokens) {
    if (parts.length === 0 || (depth === 0 && startsPart(token, previous))) parts.push([])
    parts.at(-1)?.push(token)
    if (token === '(' || token === '[') depth++
    else if (token === ')' || token === ']') depth--
    previous = token
  }
  return parts
}

export const isCombinator = (token = ''): boolean => /^[ >+~]$/.test(token)

export function selectorsIn(list: string[]): string[][] {
  return cut([',', ...list], (token) => token === ',').map((selector) => selector.slice(1))
}

export function listOf(selectors: string[][]): string[] {
  return selectors.flatMap((selector, index) => (index ? [',', ...selector] : selector))
}

/** The compound selectors, with the combinators between them. */
export function compoundsIn(selector: string[]): string[][] {
  return cut(selector, (token, previous) => isCombinator(token) !== isCombinator(previous))
}

/**
 * Splits a compound selector into simple ones, such as `.a`, `[b]`, `:not(c)` and `::after`. Given a whole selector, it
 * leaves each combinator with what precedes it.
 */
export function simpleSelectorsIn(compound: string[]): string[][] {
  return cut(compound, (token, previous) => /^[.[&#]/.test(token) || (token === ':' && previous !== ':'))
}

export function isPseudoElement([colon, name = '']: string[]): boolean {
  return colon === ':' && /^(:|before|after|first-line|first-letter)$/i.test(name)
}
