/** `@scope` confines selectors, but the names that at-rules define belong to the whole page. These get a suffix. */
import { atRuleName, eachItem, type Item, isString, isWord, textOf } from './tokens.js'

export interface Names {
  keyframes: string[]
  /** In lower case. */
  families: string[]
  properties: string[]
}

/** `standin pack` names a font after its content, so the name needs no suffix, and a `style` attribute can use it. */
export const PACKED_FONT = 'standin-font-'

/** The most tokens that an unquoted family name is taken to have: five words and the spaces between them. */
const LONGEST_FAMILY = 9

const isName = (token: string): boolean => isWord(token) || isString(token)

/** The family that an item names, if it is that descriptor of an `@font-face`. */
function definedFamily(item: Item, parent: Item | undefined): string | undefined {
  if (!parent || atRuleName(parent) !== 'font-face' || propertyOf(item) !== 'font-family') return undefined
  return item.tokens.slice(2).map(textOf).join('').trim()
}

/** The names that `items` define, after those that are `known`. */
export function definedNames(items: Item[], known?: Names): Names {
  const [keyframes, families, properties] = [
    new Set(known?.keyframes),
    new Set(known?.families),
    new Set(known?.properties),
  ]
  for (const [item, parent] of eachItem(items)) {
    const rule = atRuleName(item)
    const family = definedFamily(item, parent)
    if (family !== undefined && !family.startsWith(PACKED_FONT)) families.add(family.toLowerCase())
    if (rule !== 'keyframes' && rule !== 'property') continue
    for (const name of item.tokens.filter(isName)) (rule === 'keyframes' ? keyframes : properties).add(textOf(name))
  }
  return { keyframes: [...keyframes], families: [...families], properties: [...properties] }
}

/** Renames every layer, and each of `names` where it is defined and where it is used. */
export function renameGlobals(items: Item[], names: Names | undefined, suffix: string): void {
  const defined = {
    keyframes: new Set(names?.keyframes),
    families: new Set(names?.families),
    properties: new Set(names?.properties),
  }
  const suffixed = (token: string): string => (isString(token) ? `${token.slice(0, -1)}${suffix}"` : token + suffix)
  const uses: Item[] = []

  for (const [item, parent] of eachItem(items)) {
    const rule = atRuleName(item)
    const family = definedFamily(item, parent)
    if (rule === 'keyframes' || rule === 'property' || rule === 'layer') {
      const isRenamed = (token: string): boolean =>
        rule === 'layer' || defined[rule === 'property' ? 'properties' : rule].has(textOf(token))
      item.tokens = item.tokens.map((token) => (isName(token) && isRenamed(token) ? suffixed(token) : token))
    } else if (family === undefined) uses.push(item)
    else
      item.tokens = ['font-family', ':', familyString(family, defined.families.has(family.toLowerCase()) ? suffix : '')]
  }

  for (const item of uses) {
    const property = propertyOf(item)
    // A custom property may hold either kind of name, as in Tailwind's `--animate-spin` and `--font-sans`.
    const animates = /^--|^(-\w+-)?animation(-name)?$/.test(property)
    if (/^--|^font(-family)?$/.test(property)) item.tokens = renameFamilies(item.tokens, defined.families, suffix)
    item.tokens = item.tokens.map((token, index, tokens) => {
      const isAnimation = animates && index > 1 && tokens[index + 1] !== '(' && defined.keyframes.has(textOf(token))
      return isAnimation || (isWord(token) && defined.properties.has(textOf(token))) ? suffixed(token) : token
    })
  }
}

function propertyOf({ tokens: [name = ''], block }: Item): string {
  return block ? '' : textOf(name).toLowerCase()
}

function familyString(family: string, suffix: string): string {
  return `"${family.replace(/[^\w \u0080-\uffff-]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `)}${suffix}"`
}

/**
 * Renames the given families in a declaration. A family is one string, or the words at the end of an entry of the list.
 */
function renameFamilies(tokens: string[], families: Set<string>, suffix: string): string[] {
  if (!families.size) return tokens
  const renamed: string[] = []
  for (const [index, token] of tokens.entries()) {
    renamed.push(token)
    if (!/^[,)!]?$/.test(tokens[index + 1] ?? '')) continue
    let first = renamed.length - 1
    const isPlainWord = (each = ''): boolean => isWord(each) && !/^\d/.test(each)
    while (renamed.length - first < LONGEST_FAMILY && renamed[first - 1] === ' ' && isPlainWord(renamed[first - 2]))
      first -= 2
    // In `font`, a size such as `medium` may stand before the family. In a list, nothing may.
    for (const start of /^font$/i.test(tokens[0] ?? '') ? [first, first + 2] : [first]) {
      const family = renamed.slice(start).map(textOf).join('')
      if (start > 1 && families.has(family.toLowerCase())) renamed.splice(start, Infinity, familyString(family, suffix))
    }
  }
  return renamed
}
