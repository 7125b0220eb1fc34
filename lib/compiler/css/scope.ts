import type { Diagnostic } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import { createAsset, Embedded } from '../assets.js'
import { locator, quote, refusal } from '../diagnostics.js'
import type { Style } from '../types.js'
import { cssImports } from './imports.js'
import { hideKeptValues } from './kept-values.js'
import { renameGlobals } from './names.js'
import { normalize } from './normalize.js'
import { atRuleName, type Item, readItems, writeItems } from './tokens.js'
import { CssUrls } from './urls.js'

/** Any other at-rule, today's or a future one, might reach beyond the plugin's output. */
const ALLOWED = /^(media|supports|container|layer|starting-style|keyframes|font-face|property)$/

/** A stylesheet that applies inside `<standin-scope>`, down to but without `<standin-host>`. Places are in `css`. */
export function scopeCss(css: string, assetBase: string): Style {
  const locate = locator(css)
  const imports = cssImports(css).map(({ offset, message }) => ({ ...locate(offset), message }))
  if (imports.length) throw refusal('import-unresolved', 'css', imports)

  const embedded = new Embedded(assetBase)
  const urls = new CssUrls(css, embedded)
  const normalized = normalize(css, urls)
  const leftOut = new Set<string>()
  const items = hideKeptValues(keepAllowed(readItems(normalized.css), leftOut))
  urls.rewriteTheRest(items)
  // Made of what visitors get anyway, so it tells them nothing of the plugin.
  const scope = sha256(normalized.css).slice(0, 10)
  renameGlobals(items, `-${scope}`)

  const [root, limit] = ['standin-scope', 'standin-host'].map((tag) => `${tag}[data-scope="${scope}"]`)
  const text = `:where(${root},${limit}){display:contents}@scope (${root}) to (${limit}){${writeItems(items)}}`
  const warnings = [...leftOut].slice(0, 20).map(
    (name): Diagnostic => ({
      ...locate(Math.max(0, css.indexOf(`@${name}`))),
      message: `has ${quote(`@${name}`)} in its CSS, which cannot be kept to the plugin's output and is left out.`,
    }),
  )
  return {
    // Without `</`, the text is also safe inside a `<style>` element.
    sheet: createAsset(Buffer.from(text.replaceAll('</', '<\\/')), 'text/css; charset=utf-8', 'css'),
    scope,
    assets: embedded.assets,
    warnings: [...urls.warnings, ...normalized.warnings, ...warnings],
  }
}

function keepAllowed(items: Item[], leftOut: Set<string>): Item[] {
  return items.flatMap((item) => {
    const name = atRuleName(item)
    if (name === undefined || ALLOWED.test(name))
      return { ...item, block: item.block && keepAllowed(item.block, leftOut) }
    leftOut.add(name)
    return []
  })
}
