/** The styles that an HTML file takes from other sites. */
import type { Diagnostic } from '../../common/errors.js'
import { findImports, fontSheet } from '../../css/imports.js'
import { quote } from '../diagnostics.js'
import { attributeOf, type Element, isInside, isStylesheetLink, placeOf, textIn } from './document.js'

/** Tailwind 4's script for browsers, which does nothing that its compiler cannot do at upload. */
const TAILWIND_SCRIPT = /^(https:)?\/\/[^/]+\/(npm\/)?@tailwindcss\/browser(@4[\d.]*)?(\/|$)/
const FONT_HOST = /^font:(fonts\.[\w.]+|use\.typekit\.net|api\.fontshare\.com|rsms\.me)$/

export interface OutsideStyles {
  tailwindScripts: Element[]
  /** The `font:<host>` of each style sheet. */
  capabilities: string[]
  /** Whether rules may come from a sheet or a script that is not the plugin's, which isolation would undo. */
  mayBeStyled: boolean
  warnings: Diagnostic[]
}

function sheetAddresses(element: Element): string[] {
  if (isInside(element, 'noscript')) return []
  if (element.tagName === 'style') return findImports(textIn(element)).map(({ target }) => target)
  return isStylesheetLink(element) ? [attributeOf(element, 'href') ?? ''] : []
}

export function outsideStyles(elements: Element[]): OutsideStyles {
  const scripts = elements.filter((element) => element.tagName === 'script' && attributeOf(element, 'src'))
  const tailwindScripts = scripts.filter((script) => TAILWIND_SCRIPT.test(attributeOf(script, 'src') ?? ''))
  const sheets = elements
    .filter(({ tagName }) => tagName === 'style' || tagName === 'link')
    .flatMap((element) => sheetAddresses(element).flatMap((address) => ({ element, ...fontSheet(address) })))
    .filter(({ url }) => url)
  const others = sheets.filter(({ capability = '' }) => !FONT_HOST.test(capability))
  return {
    tailwindScripts,
    capabilities: sheets.flatMap(({ capability }) => capability ?? []),
    mayBeStyled: others.length > 0 || scripts.length > tailwindScripts.length,
    warnings: others.map(({ element, url }) => ({
      ...placeOf(element),
      message: `loads ${quote(url)}, whose rules apply to the whole site while the page is shown. If it holds more than a font or icons, save it beside the page and use "standin push".`,
    })),
  }
}
