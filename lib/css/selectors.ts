/** A plugin's CSS is written for a page of its own. Here, the element around its output stands for that page's root. */
import { compoundsIn, isCombinator, listOf, selectorsIn, simpleSelectorsIn } from './selector-parts.js'
import { type Item, isDefinition, isStyleRule, textOf } from './tokens.js'

type Tokens = string[]

/**
 * The classes and attributes for theme and direction that libraries set on the page's root in the browser, and begin
 * selectors with.
 */
const THEME_MARK = /^(:where\()?(\.(dark|light)|\[(dir|data-[\w-]*(theme|scheme))(=[\w"-]+)?\])\)?$/

const textIn = (tokens: Tokens): string => tokens.map(textOf).join('').toLowerCase()
const isPageElement = (simple: Tokens): boolean => simple.length === 1 && /^(html|body)$/.test(textIn(simple))
const isRoot = (simple: Tokens = []): boolean =>
  isPageElement(simple) || (simple.length === 2 && /^:(root|host)$/.test(textIn(simple)))
const isCall = ([colon, name = '', bracket]: Tokens, names: RegExp): boolean =>
  colon === ':' && bracket === '(' && names.test(name)

/**
 * Whether the selector tests a class or an attribute, which the real root may have and the scope's element never has.
 */
function isCondition(simple: Tokens): boolean {
  return /^[.[]$/.test((isCall(simple, /^not$/i) ? simple[3] : simple[0]) ?? '')
}

/**
 * Makes a test for the light colour scheme also match a page that has no scheme yet, so the server's HTML is styled
 * before the script that sets one has run.
 */
function lightByDefault(tokens: Tokens): Tokens {
  const start = tokens.indexOf('[')
  const test = start < 0 ? [] : tokens.slice(start, tokens.indexOf(']', start) + 1)
  const name = /^\[([\w-]+-color-scheme)(=light|="light")?\]$/.exec(test.join(''))?.[1]
  return name ? tokens.toSpliced(start, test.length, `:is(${test.join('')},:where(html):not([${name}]))`) : tokens
}

/** A selector that matches the scope's element when one of the page's real `elements` meets the conditions. */
function whenPage(elements: string, conditions: Tokens[]): Tokens {
  return [':', 'is', '(', `:where(${elements})`, ...conditions.flatMap(lightByDefault), ' ', '*', ')']
}

function rewriteSimple(simple: Tokens): Tokens {
  // `standin-scope:where(:scope)` is as specific as the `html` or `body` that it replaces.
  if (isRoot(simple)) return isPageElement(simple) ? ['standin-scope:where(:scope)'] : [':', 'scope']
  if (!isCall(simple, /^(is|where)$/i) || simple.at(-1) !== ')') return simple
  return [...simple.slice(0, 3), ...listOf(selectorsIn(simple.slice(3, -1)).map(rootToScope)), ')']
}

function rewriteCompound(compound: Tokens): Tokens {
  const simples = simpleSelectorsIn(compound)
  const [first, ...rest] = simples
  if (!first || !isRoot(first) || !rest.some(isCondition)) return simples.flatMap(rewriteSimple)
  const condition = whenPage(textIn(first) === 'body' ? 'body' : 'html', rest.filter(isCondition))
  return [
    ...rewriteSimple(first),
    ...condition,
    ...rest.filter((simple) => !isCondition(simple)).flatMap(rewriteSimple),
  ]
}

function rootToScope(selector: Tokens): Tokens {
  const parts = compoundsIn(selector)
  const [first = [], combinator = [], second = []] = parts.map((part, index) =>
    index < 3 ? simpleSelectorsIn(part) : [],
  )
  // `html body` is one element here.
  if (isRoot(first[0]) && isRoot(second[0]) && /^[ >]+$/.test(combinator.flat().join(''))) {
    const conditions = first.filter(isCondition)
    const body = [...rewriteCompound(parts[2] ?? [])]
    if (conditions.length) body.splice(isPageElement(second[0] ?? []) ? 1 : 2, 0, whenPage('html', conditions).join(''))
    return [...body, ...parts.slice(3).flatMap(rewriteCompound)]
  }
  return parts.flatMap((part) => (isCombinator(part[0]) ? part : rewriteCompound(part)))
}

/** In `@scope`, `[data-theme=dark] a` looks for the mark inside the scope only. This adds the page's root. */
function withPageTheme(selector: Tokens): Tokens[] {
  const [first = [], ...rest] = compoundsIn(selector)
  if (!THEME_MARK.test(first.join(''))) return [selector]
  return [selector, [':where(:scope)', ...whenPage('html,body', [first]), ...rest.flat()]]
}

/**
 * Inside `@scope`, `*` does not match the scope's own element. This copies to it the declarations of a `*` rule that
 * matter on a root: custom properties and `box-sizing`.
 */
function universalForRoot({ tokens, block }: Required<Item>): Item[] {
  if (!selectorsIn(tokens).some((selector) => selector.join('') === '*')) return []
  const declarations = block.filter((item) => !item.block && /^(--|box-sizing$)/.test(item.tokens[0] ?? ''))
  return declarations.length ? [{ tokens: [':where(:scope)'], block: declarations }] : []
}

/** Makes `:root`, `:host`, `html` and `body` mean the element around the plugin's output. */
export function rewriteSelectors(items: Item[], isNested = false): Item[] {
  return items.flatMap((item) => {
    if (!item.block || isDefinition(item)) return item
    const block = rewriteSelectors(item.block, isNested || isStyleRule(item))
    if (!isStyleRule(item)) return { tokens: item.tokens, block }
    const selectors = selectorsIn(item.tokens).map(rootToScope)
    if (isNested) return { tokens: listOf(selectors), block }
    return [...universalForRoot(item), { tokens: listOf(selectors.flatMap(withPageTheme)), block }]
  })
}
