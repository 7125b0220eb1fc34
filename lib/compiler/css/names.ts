/** `@scope` confines selectors, but the names that at-rules define belong to the whole page. These get a suffix. */
import { atRuleName, eachItem, type Item, isString, isWord, textOf } from './tokens.js'

interface Defined {
  keyframes: Set<string>
  /** In lower case. */
  families: Set<string>
  properties: Set<string>
}

const LONGEST_FAMILY = 9

export function renameGlobals(items: Item[], suffix: string): void {
  const defined: Defined = { keyframes: new Set(), families: new Set(), properties: new Set() }
  const suffixed = (token: string): string => (isString(token) ? `${token.slice(0, -1)}${suffix}"` : token + suffix)
  const uses: Item[] = []

  for (const [item, parent] of eachItem(items)) {
    const rule = atRuleName(item)
    const [head = '', ...rest] = item.tokens
    if (rule === 'keyframes' || rule === 'property' || rule === 'layer') {
      const names = rest.filter((token) => isWord(token) || isString(token))
      if (rule !== 'layer')
        for (const name of names) defined[rule === 'property' ? 'properties' : rule].add(textOf(name))
      item.tokens = [head, ...rest.map((token) => (isWord(token) || isString(token) ? suffixed(token) : token))]
    } else if (parent && atRuleName(parent) === 'font-face' && propertyOf(item) === 'font-family') {
      const family = rest.slice(1).map(textOf).join('').trim()
      defined.families.add(family.toLowerCase())
      item.tokens = [head, ':', familyString(family, suffix)]
    } else uses.push(item)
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

/** A family is one string, or some words that end an entry of the list. */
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
