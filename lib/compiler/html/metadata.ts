/** What an HTML file says about itself as a plugin, in `<meta name="standin:…">`. */
import type { Diagnostic } from '../../common/errors.js'
import { didYouMean } from '../../common/suggest.js'
import { type Place, quote } from '../diagnostics.js'
import { attributeOf, type Element, placeOf } from './document.js'

const PREFIX = 'standin:'
const NAMES = ['name', 'description', 'points', 'capabilities', 'whole-page', 'isolated']

export interface HtmlMetadata {
  name: string
  description: string
  /** Empty for a page that can stand at any page point. */
  points: string[]
  capabilities: string[]
  wholePage: boolean
  isolated: boolean | undefined
  /** The place of each `<meta>`, by what follows `standin:` in its name. */
  places: Map<string, Place>
}

export function isMetadata(element: Element): boolean {
  return element.tagName === 'meta' && !!attributeOf(element, 'name')?.toLowerCase().startsWith(PREFIX)
}

/** The file's name without its extension, and without the characters that a plugin's name cannot have. */
function nameOf(filename: string): string {
  const stem = filename.replace(/^.*[\\/]|\.html?$/gi, '').normalize('NFKD')
  const words = stem.replace(/\p{M}/gu, '').match(/[A-Za-z\d][\w.-]*/g)
  return words?.join(' ').slice(0, 64).trim() ?? stem
}

export function readHtmlMetadata(filename: string, elements: Element[], faults: Diagnostic[]): HtmlMetadata {
  const given = new Map<string, string[]>()
  const places = new Map<string, Place>()
  for (const element of elements.filter(isMetadata)) {
    const name = (attributeOf(element, 'name') as string).toLowerCase().slice(PREFIX.length)
    if (!NAMES.includes(name)) {
      const fix = didYouMean(name, NAMES) || ` After "${PREFIX}" can come ${NAMES.join(', ')}.`
      faults.push({ ...placeOf(element), message: `has the unknown metadata ${quote(name)}.${fix}` })
      continue
    }
    if (!given.has(name)) given.set(name, [])
    given.get(name)?.push(attributeOf(element, 'content')?.trim() ?? '')
    places.set(name, placeOf(element))
  }
  const list = (name: string): string[] => given.get(name)?.flatMap((text) => text.match(/[^\s,]+/g) ?? []) ?? []
  function flag(name: string): boolean | undefined {
    const text = given.get(name)?.at(-1)
    if (text !== undefined && !/^(true|false|)$/.test(text)) {
      faults.push({ ...(places.get(name) as Place), message: `has ${quote(text)} as "${name}". Write true or false.` })
    }
    return text === undefined ? undefined : text !== 'false'
  }
  return {
    name: given.get('name')?.at(-1) ?? nameOf(filename),
    description: given.get('description')?.at(-1) ?? '',
    points: list('points'),
    capabilities: list('capabilities'),
    wholePage: flag('whole-page') ?? false,
    isolated: flag('isolated'),
    places,
  }
}
