import type { Diagnostic } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import { findImports, fontSheet, importRules, withoutImports } from '../../css/imports.js'
import { definedNames, type Names } from '../../css/names.js'
import { confine, scopedRule, wrapperRule } from '../../css/scope.js'
import { CssError, readItems } from '../../css/tokens.js'
import { createAsset, Embedded } from '../assets.js'
import { locator, quote, refusal } from '../diagnostics.js'
import type { Style, StyleInput } from '../types.js'
import { cssImports } from './imports.js'
import { invalidCss, normalize } from './normalize.js'
import { CssUrls } from './urls.js'

/**
 * The most names of each kind that a `<style>` can share with the sheet. They are bounded because they go with every
 * render and to browsers.
 */
const MOST_SHARED_NAMES = 200

type Options = Partial<Pick<StyleInput, 'name' | 'isolated' | 'capabilities'>>

/** Takes the stylesheets of other sites out of the CSS, since a browser accepts them only at the very top. */
export function takeFontImports(css: string, capabilities: string[]): { css: string; urls: string[] } {
  const locate = locator(css)
  const unresolved = cssImports(css).map(({ offset, message }) => ({ ...locate(offset), message }))
  if (unresolved.length) throw refusal('import-unresolved', 'css', unresolved)
  const fonts = findImports(css).flatMap((found) => {
    const sheet = fontSheet(found.target)
    return sheet ? { ...found, ...sheet } : []
  })
  const missing = fonts
    .filter(({ capability }) => !capabilities.includes(capability))
    .map(({ start, url, capability }) => ({
      ...locate(start),
      message: `imports ${quote(url)} in its CSS, which needs the capability ${quote(capability)}. Add it to "capabilities".`,
    }))
  if (missing.length) throw refusal('capability-not-granted', 'css', missing)
  return { css: withoutImports(css, fonts), urls: fonts.map(({ url }) => url) }
}

function sharedNames({ keyframes, families, properties }: Names): Names {
  const some = (names: string[]): string[] => names.filter((name) => name.length <= 100).slice(0, MOST_SHARED_NAMES)
  return { keyframes: some(keyframes), families: some(families), properties: some(properties) }
}

/** A stylesheet that applies inside `<standin-scope>`, down to but without `<standin-host>`. Places are in `given`. */
export function scopeCss(given: string, assetBase: string, options: Options = {}): Style {
  try {
    return scope(given, assetBase, options)
  } catch (error) {
    throw error instanceof CssError ? invalidCss(error.message) : error
  }
}

function scope(given: string, assetBase: string, { name = '', isolated, capabilities = [] }: Options): Style {
  const { css, urls: fontUrls } = takeFontImports(given, capabilities)
  const locate = locator(css)
  const embedded = new Embedded(assetBase)
  const urls = new CssUrls(css, embedded)
  const normalized = normalize(css, urls)
  const leftOut = new Set<string>()
  const items = confine(readItems(normalized.css), leftOut)
  urls.rewriteTheRest(items)

  // Two plugins with the same `css` may still differ in what their `<style>` elements say.
  const id = sha256(JSON.stringify([name, isolated, normalized.css])).slice(0, 10)
  const names = definedNames(items)
  const rule = scopedRule(items, { scope: id, names, isolated }, { withReset: true })
  const text = importRules(fontUrls) + wrapperRule({ scope: id }) + rule
  const warnings = [...leftOut].slice(0, 20).map(
    (atRule): Diagnostic => ({
      ...locate(Math.max(0, css.indexOf(`@${atRule}`))),
      message: `has ${quote(`@${atRule}`)} in its CSS, which cannot be kept to the plugin's output and is left out.`,
    }),
  )
  return {
    sheet: createAsset(Buffer.from(text), 'text/css; charset=utf-8', 'css'),
    scope: id,
    names: sharedNames(names),
    assets: embedded.assets,
    warnings: [...urls.warnings, ...normalized.warnings, ...warnings],
  }
}
