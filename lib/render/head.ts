/** What a tree says about the head of the page: `<title>`, `<meta>` and `<link>`, as the fields of a page's `meta`. */
import type { JsonObject } from '../common/json.js'
import { shown } from './refuse.js'
import type { Element } from './tree.js'
import { readValue } from './values.js'
import { warn } from './warnings.js'

/**
 * The field of `meta` that an element sets. The key is the `name` or `property` of a `<meta>`, or `rel:` and the `rel`
 * of a `<link>`.
 */
const FIELDS = new Map<string, [field: string, inner?: string]>([
  ['description', ['description']],
  ['keywords', ['keywords']],
  ['robots', ['robots']],
  ['og:title', ['openGraph', 'title']],
  ['og:description', ['openGraph', 'description']],
  ['og:type', ['openGraph', 'type']],
  ['og:url', ['openGraph', 'url']],
  ['og:site_name', ['openGraph', 'siteName']],
  ['og:image', ['openGraph', 'images']],
  ['twitter:card', ['twitter', 'card']],
  ['twitter:title', ['twitter', 'title']],
  ['twitter:description', ['twitter', 'description']],
  ['twitter:image', ['twitter', 'images']],
  ['rel:canonical', ['alternates', 'canonical']],
  ['rel:icon', ['icons', 'icon']],
  ['rel:shortcut icon', ['icons', 'icon']],
  ['rel:apple-touch-icon', ['icons', 'apple']],
])

/**
 * These `<meta>` elements are dropped without a warning: nearly every pasted head has them, and the host's page has its
 * own.
 */
const BOILERPLATE = /^(viewport|generator|charset|http-equiv:(content-type|x-ua-compatible))$/
const IGNORED_LINKS = /^(manifest|alternate|author|license|me|mask-icon|apple-touch-[\w-]+)$/

export class Head {
  /** These values have not been validated. `readMeta` does that. */
  readonly fields: JsonObject = {}

  /**
   * Of plain `<title>` elements the first counts, and it goes into the layouts' title template. A title from
   * `next/head` (`isWhole`) bypasses that template, and of those the last counts.
   */
  setTitle(title: string, isWhole: boolean): void {
    if (title && isWhole) this.fields.title = { absolute: title }
    else if (title) this.fields.title ??= title
  }

  /** Records a `<meta>` or a `<link>` that describes the page, and returns whether it was one. */
  take({ tag, props }: Element): boolean {
    const given = new Map(Object.entries(props).map(([prop, wire]) => [prop.toLowerCase().replace('-', ''), wire]))
    const text = (name: string): string => `${readValue(given.get(name) ?? '')}`.trim()
    if (given.has('itemprop')) return false
    if (tag === 'link') {
      const rel = text('rel').toLowerCase()
      if (!FIELDS.has(`rel:${rel}`) && !IGNORED_LINKS.test(rel)) return false
      const href = text('href')
      this.set(href.startsWith('data:') ? '' : `rel:${rel}`, href, `<link rel="${shown(rel)}">`)
      return true
    }
    const equivalent = given.has('httpequiv') ? `http-equiv:${text('httpequiv')}` : ''
    const name = (
      equivalent ||
      text('name') ||
      text('property') ||
      (given.has('charset') ? 'charset' : '')
    ).toLowerCase()
    if (BOILERPLATE.test(name)) return true
    if (equivalent || !name) return false
    this.set(name, text('content'), `<meta name="${shown(name)}">`)
    return true
  }

  private set(name: string, value: string, subject: string): void {
    const [field, inner] = FIELDS.get(name) ?? []
    if (!field) {
      const can = 'its title, description, keywords, robots, canonical address, icons, and Open Graph and Twitter cards'
      warn(subject, () => `${subject} was left out. A page can set ${can}.`)
    } else if (value) {
      this.fields[field] = inner ? { ...(this.fields[field] as JsonObject), [inner]: value } : value
    }
  }
}
