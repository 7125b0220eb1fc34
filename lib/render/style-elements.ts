/**
 * `<style>` and the `<link>` of a web font. What they say is scoped like a plugin's `css`, and joined into one sheet that
 * stands before the output. Only in an island does it stay in place, where React may change or remove it later.
 */
import { LRUCache } from 'lru-cache'
import { sha256 } from '../common/hash.js'
import { limitError } from '../common/limits.js'
import { findImports, fontSheet, importRules, withoutImports } from '../css/imports.js'
import { definedNames } from '../css/names.js'
import { confine, type Scope, scopedRule, wrapperRule } from '../css/scope.js'
import { readAnyCss } from '../css/tidy.js'
import { CssError } from '../css/tokens.js'
import { allowedUrl, INVALID_URL, rewriteUrls } from '../css/urls.js'
import type { Budget } from './budget.js'
import { childText } from './controls.js'
import { escapeHtml } from './escape.js'
import { IN_ISLAND, IN_NOSCRIPT, type Place, rootPlace, SVG } from './nesting.js'
import { refuse, shown } from './refuse.js'
import { checkContent, type Element } from './tree.js'
import type { Rendered, RenderRules } from './types.js'
import { readValue } from './values.js'
import { warn } from './warnings.js'

/** Scoping costs more than any other part of the output, so CSS gets only this share of `outputBytes`. */
const SHARE_OF_OUTPUT = 1 / 4

/** The `<link>` hints that come with font hosts' snippets. They only make loading quicker, so they are dropped. */
const HINTS = /^(preconnect|dns-prefetch)$/

/**
 * The rules that Radix's ScrollArea and Select render. They are let through unscoped, since they only hide a scrollbar
 * that those components always hide.
 */
const RADIX_STYLES = ['scroll-area', 'select'].map((component) => {
  const viewport = `[data-radix-${component}-viewport]`
  const hidden = 'scrollbar-width:none;-ms-overflow-style:none;-webkit-overflow-scrolling:touch;'
  return `${viewport}{${hidden}}${viewport}::-webkit-scrollbar{display:none}`
})

/**
 * Caches scoped CSS, since a library's global styles are the same in every render. The key is a hash of all that the
 * result depends on.
 */
const scoped = new LRUCache<string, { css: string; leftOut: string[] }>({
  maxSize: 2 * 1024 * 1024,
  sizeCalculation: ({ css, leftOut }) => css.length + leftOut.join().length + 200,
})

const attribute = ({ props }: Element, name: string): string => `${readValue(props[name] ?? '')}`.trim()

export function isStyling(element: Element): boolean {
  if (element.tag !== 'link') return element.tag === 'style'
  const rel = attribute(element, 'rel').toLowerCase()
  return (
    rel === 'stylesheet' || HINTS.test(rel) || (rel === 'preload' && /^(font|style)$/.test(attribute(element, 'as')))
  )
}

/** With `renamesAll`, the names that the texts define get the scope's suffix too. */
function scopeTexts(texts: string[], scope: Scope, renamesAll: boolean): string {
  const key = sha256(JSON.stringify([scope, renamesAll, texts]))
  let result = scoped.get(key)
  if (!result) {
    const leftOut = new Set<string>()
    try {
      const items = confine(texts.flatMap(readAnyCss), leftOut)
      rewriteUrls(items, (url) => allowedUrl(url) ?? INVALID_URL)
      const names = renamesAll ? definedNames(items, scope.names) : scope.names
      result = { css: scopedRule(items, { ...scope, names }), leftOut: [...leftOut].slice(0, 20).map(shown) }
    } catch (error) {
      if (!(error instanceof CssError)) throw error
      refuse(`A <style> ${error.message}`)
    }
    scoped.set(key, result)
  }
  for (const name of result.leftOut.filter((each) => each !== 'charset')) {
    warn(`@${name}`, () => `@${name} in a <style> cannot be kept to the plugin's output, and was left out.`)
  }
  return result.css
}

export class StyleElements {
  private readonly texts = new Set<string>()
  private readonly fontUrls = new Set<string>()
  private readonly rules: RenderRules
  private readonly budget: Budget
  private bytes = 0

  constructor(rules: RenderRules, budget: Budget) {
    this.rules = rules
    this.budget = budget
  }

  /** Takes an element for which `isStyling` holds. Gives what is to be written in its place, if anything. */
  take(element: Element, place: Place): Element | undefined {
    checkContent(element)
    this.budget.spend(1, 0)
    return element.tag === 'link' ? this.link(element, place) : this.style(element, place)
  }

  /**
   * The sheet made of all the elements that were taken. A plugin without `css` has no scope, so it gets one named by a
   * hash of these rules.
   */
  sheet(): Rendered['style'] {
    if (this.texts.size === 0 && this.fontUrls.size === 0) return undefined
    const texts = [...this.texts]
    const own = this.rules.style
    const scope = own ?? { scope: sha256(JSON.stringify(texts)).slice(0, 10) }
    // With `browser`, names are not renamed: a script may refer to an animation by name, as MUI's does, and could
    // define any name anyway.
    const rules = texts.length ? scopeTexts(texts, scope, !this.rules.scripts) : ''
    const css = importRules(this.fontUrls) + (own ? '' : wrapperRule(scope)) + rules
    this.budget.spend(1, Buffer.byteLength(css))
    return { scope: scope.scope, css }
  }

  private style(element: Element, place: Place): Element | undefined {
    const { props, children } = element
    const given = (props.dangerouslySetInnerHTML as string | undefined) ?? childText(children)
    const holding = (text: string): Element => ({ tag: 'style', props: {}, fixed: {}, children: text })
    const scope = this.rules.style
    if (!scope && RADIX_STYLES.includes(given)) return holding(given)
    if (props.jsx && !props.global) {
      warn(
        '<style jsx>',
        () => '<style jsx> applies to all of the plugin, not only to its component. Use distinct classes.',
      )
    }
    const text = this.read(given, attribute(element, 'media'), place)
    // In the browser, Emotion renders no element and React moves one with a precedence to the head.
    const leavesItsPlace = 'data-emotion' in props || ('precedence' in props && 'href' in props)
    const inIsland = (place.open & IN_ISLAND) !== 0
    if (inIsland && scope?.inBrowser && !leavesItsPlace) {
      const css = scopeTexts([text], scope, false)
      return holding(place.content === SVG ? escapeHtml(css) : css)
    }
    this.checkScopeFits('<style>')
    this.texts.add(text)
    // The empty element keeps the count of its siblings for `:nth-child()` and for hydration.
    return !leavesItsPlace && (inIsland || place.content.flow) ? holding('') : undefined
  }

  /** The rules of a `<style>`, without its imports and under the conditions on which it applies. */
  private read(given: string, media: string, place: Place): string {
    const { outputBytes } = this.budget.limits
    this.bytes += given.length + media.length
    if (this.bytes > outputBytes * SHARE_OF_OUTPUT) {
      throw limitError('outputBytes', outputBytes, 'The <style> elements take more than a quarter of the output')
    }
    const imports = findImports(given)
    for (const { target } of imports) this.addFont(target, 'An @import')
    const queries = [media, place.open & IN_NOSCRIPT ? '(scripting:none)' : ''].filter(Boolean)
    return queries.reduce((css, query) => `@media ${query}{${css}\n}`, withoutImports(given, imports))
  }

  private link(element: Element, place: Place): Element | undefined {
    if (attribute(element, 'rel').toLowerCase() !== 'stylesheet') return undefined
    const href = attribute(element, 'href')
    this.addFont(href, 'A <link>')
    if (!(place.open & IN_ISLAND) || 'precedence' in element.props) return undefined
    // React hydrates a link only if these attributes are as it has them.
    const { crossOrigin, title } = element.props
    const props = { href, ...(crossOrigin !== undefined && { crossOrigin }), ...(title !== undefined && { title }) }
    return { tag: 'link', props, fixed: { rel: 'stylesheet' }, children: null }
  }

  private addFont(target: string, subject: string): void {
    const sheet = fontSheet(target)
    if (!sheet) {
      const fix = 'Put its rules in `css`, or import the file and use "standin pack".'
      refuse(`${subject} loads "${shown(target)}", which is not on a host of web fonts. ${fix}`)
    }
    if (!this.rules.fonts?.includes(sheet.capability)) {
      const needs = `needs the capability "${sheet.capability.slice(0, 300)}"`
      refuse(`${subject} of "${shown(sheet.url)}" ${needs}. Add it to "capabilities".`)
    }
    this.checkScopeFits(subject)
    this.fontUrls.add(sheet.url)
  }

  /**
   * Refuses styles at a point directly inside a table or a `<select>`, where a parser would move `<standin-scope>` out.
   */
  private checkScopeFits(subject: string): void {
    const { parent, content } = rootPlace(this.rules.within)
    if (!content.flow)
      refuse(`${subject} cannot apply at this point, directly inside <${parent}>. Use style attributes.`)
  }
}
