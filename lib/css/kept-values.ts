/**
 * Without JavaScript, the host writes what a visitor typed into the `value` attributes of a refused form. CSS can test
 * an attribute and load a URL by the outcome, which would tell a plugin the fields of a host action.
 */
import { KEPT_MARK } from '../protocol/forms.js'
import { type Item, isWord, textOf } from './tokens.js'

const NOT_KEPT = `:where(:not([${KEPT_MARK}]))`

const wordOf = (token = ''): string => textOf(token).toLowerCase()

/** Makes every selector that compares `value` pass over the fields that the host has filled in. */
function guardSelectors(tokens: string[]): string[] {
  let namesValue = false
  let comparesValue = false
  return tokens.flatMap((token) => {
    if (token === '[') [namesValue, comparesValue] = [false, false]
    else if (token === '=') comparesValue ||= namesValue
    else if (isWord(token)) namesValue ||= wordOf(token) === 'value'
    return token === ']' && comparesValue ? [token, NOT_KEPT] : token
  })
}

/** Whether `attr()` reads `value`, or an attribute that is not named outright. In `content`, a text field ignores it. */
function readsValue(tokens: string[]): boolean {
  if (wordOf(tokens[0]) === 'content') return false
  return tokens.some((token, index) => {
    if (tokens[index + 1] !== '(' || wordOf(token) !== 'attr') return false
    const [name = '', next] = tokens.slice(index + 2, index + 6).filter((each) => each.trim())
    return !isWord(name) || wordOf(name) === 'value' || next === '(' || next === '|'
  })
}

/** Drops the declarations that read a `value` attribute, and guards the selectors that compare one. */
export function hideKeptValues(items: Item[]): Item[] {
  return items
    .filter(({ tokens }) => !readsValue(tokens))
    .map(({ tokens, block }) => (block ? { tokens: guardSelectors(tokens), block: hideKeptValues(block) } : { tokens }))
}
