/**
 * Makes a plugin's rules win over the host's, and keeps their order among themselves.
 *
 * A rule outside all layers gains the weight of some ids. A rule in a layer loses to every rule outside one, however
 * specific it is, so it gets a companion outside whose values are `revert-layer`. The companion outweighs the host's
 * rules and hands the decision back to the layers, where the plugin's come after the host's.
 */
import { isPseudoElement, listOf, selectorsIn, simpleSelectorsIn } from './selector-parts.js'
import { atRuleName, CssError, type Item, isDefinition, isStyleRule } from './tokens.js'

/** A selector that matches every element, and is as specific as that many ids. */
const weightOf = (ids: number): string => `:not(${'#_'.repeat(ids)})`

/** The weight of the rules that undo the host's styles. It outweighs a host's selector with one id. */
export const RESET_WEIGHT = weightOf(2)
const COMPANION_WEIGHT = weightOf(3)
/** The weight of the plugin's rules outside layers. It outweighs the companion of a selector with one id. */
const OWN_WEIGHT = weightOf(5)

/** Taking nested rules apart repeats their selectors, so a small sheet could become a huge one. */
const MOST_REPEATED = 4 * 1024 * 1024

const LAYOUT = ['grid', 'flex-flow', 'gap', 'place-items', 'place-content'].map((name) => ({
  tokens: [`${name}:revert`],
}))

/** The weight goes on the element that is styled, in front of any pseudo-element. */
function weighted(list: string[], weight: string): string[] {
  return selectorsIn(list).flatMap((selector, index) => {
    const simples = selector.includes(':') ? simpleSelectorsIn(selector) : [selector]
    const pseudo = simples.findIndex(isPseudoElement)
    return [index ? ',' : '', ...simples.toSpliced(pseudo < 0 ? simples.length : pseudo, 0, [weight]).flat()]
  })
}

function companions(declarations: Item[]): Item[] {
  const normal = declarations.filter(
    ({ tokens }) => tokens[1] === ':' && !/^!important$/i.test(tokens.slice(-2).join('')),
  )
  return [...new Set(normal.map(({ tokens }) => tokens[0]))].map((name) => ({ tokens: [`${name}:revert-layer`] }))
}

/**
 * For a class that the plugin makes a grid or a flex box, a rule that undoes the host's layout properties. Names such
 * as `.grid` are common, and the host's columns would otherwise apply too.
 */
function layoutResets(list: string[], declarations: Item[]): Item[] {
  const laysOut = ({ tokens }: Item): boolean =>
    tokens[0] === 'display' && /^(inline-)?(grid|flex)$/.test(tokens[2] ?? '')
  const classes = declarations.some(laysOut)
    ? selectorsIn(list).filter((each) => each.length === 2 && each[0] === '.')
    : []
  return classes.length ? [{ tokens: weighted(listOf(classes), RESET_WEIGHT), block: LAYOUT }] : []
}

const isDeclaration = (item: Item): boolean => !isStyleRule(item) && atRuleName(item) === undefined

/** Declarations that stand together are one run. Every other item is a run of its own. */
function runsIn(block: Item[]): Item[][] {
  const runs: Item[][] = []
  for (const item of block) {
    const last = runs.at(-1)
    if (last?.[0] && isDeclaration(last[0]) && isDeclaration(item)) last.push(item)
    else runs.push([item])
  }
  return runs
}

/**
 * Gives a sheet's rules their weights and companions. An isolated plugin needs no `resetsLayout`, since all of the
 * host's rules are undone for it.
 */
export function outweighHost(sheet: Item[], resetsLayout: boolean): Item[] {
  let repeated = 0

  /** In a layer, this gives only the companions. */
  function outweigh(items: Item[], inLayer: boolean): Item[] {
    return items.flatMap((item) => {
      if (isStyleRule(item)) return styleRule(item, inLayer)
      const name = atRuleName(item)
      if (name === undefined) return []
      const kept = inLayer ? [] : [item]
      if (!item.block || isDefinition(item)) return kept
      if (name === 'layer') return [...kept, ...outweigh(item.block, true)]
      return around(item.tokens, outweigh(item.block, inLayer))
    })
  }

  /** A parent cannot carry the weight for its nested rules: `:where(&)` would lose it, and `& + &` would double it. */
  function styleRule({ tokens, block }: Required<Item>, inLayer: boolean): Item[] {
    const length = tokens.reduce((sum, token) => sum + token.length + (token === ',' ? OWN_WEIGHT.length : 0), 0)
    return runsIn(block).flatMap((run) => {
      repeated += length
      if (repeated > MOST_REPEATED)
        throw new CssError('has CSS with too many selectors. Leave out what it does not use.')
      const [first] = run as [Item]
      if (isStyleRule(first)) return around(tokens, outweigh(run, inLayer))
      if (isDefinition(first) || (!first.block && !isDeclaration(first))) return []
      if (!isDeclaration(first)) return outweigh([{ ...first, block: [{ tokens, block: first.block }] }], inLayer)
      const own = around(weighted(tokens, inLayer ? COMPANION_WEIGHT : OWN_WEIGHT), inLayer ? companions(run) : run)
      return resetsLayout ? [...layoutResets(tokens, run), ...own] : own
    })
  }

  return outweigh(sheet, false)
}

function around(tokens: string[], block: Item[]): Item[] {
  return block.length ? [{ tokens, block }] : []
}
