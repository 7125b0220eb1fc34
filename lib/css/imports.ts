/**
 * Finds the `@import` rules in a plugin's CSS. Safety does not depend on finding them all, because scoping drops every
 * at-rule that it does not know.
 */
import { BARE_URL, COMMENT, STRING } from './tidy.js'

export interface CssImport {
  target: string
  start: number
  end: number
}

const TARGET = String.raw`(?:url\(\s*)?\\?(?:"([^"\\\n]*)\\?"|'([^'\\\n]*)\\?'|([^)\s]*))`
/** Comments, strings and URLs are matched too, so that an `@import` inside one is skipped. */
const IMPORT = new RegExp(String.raw`${COMMENT}|${STRING}|${BARE_URL}|(@import)\b\s*${TARGET}[^;{}\n]*;?`, 'gi')

export function findImports(css: string): CssImport[] {
  if (!/@import/i.test(css)) return []
  return [...css.matchAll(IMPORT)]
    .filter((match) => match[1])
    .map(({ 0: all, 2: double, 3: single, 4: bare, index }) => ({
      target: double ?? single ?? bare ?? '',
      start: index,
      end: index + all.length,
    }))
}

/** Replaces the imports with spaces, so that every other character keeps its line and column. */
export function withoutImports(css: string, imports: CssImport[]): string {
  const pieces = imports.map(({ start, end }, index) => {
    return css.slice(imports[index - 1]?.end ?? 0, start) + css.slice(start, end).replace(/./g, ' ')
  })
  return pieces.join('') + css.slice(imports.at(-1)?.end ?? 0)
}

/** A stylesheet on another site, which a plugin may load for its fonts, with the capability that this takes. */
export function fontSheet(target: string): { url: string; capability: string } | undefined {
  const address = target.trim().replace(/^\/\//, 'https://')
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return undefined
  const { href, host, username, password } = new URL(address)
  if (username || password) return undefined
  return { url: href.replace(/["\\<]/g, encodeURIComponent), capability: `font:${host}` }
}

export function importRules(urls: Iterable<string>): string {
  return [...new Set(urls)].map((url) => `@import "${url}";`).join('')
}
