import { quote } from '../diagnostics.js'

const COMMENT_STRING_OR_IMPORT =
  /\/\*.*?(?:\*\/|$)|"[^"\n]*"|'[^'\n]*'|@import\b\s*(?:url\(\s*)?\\?["']?([^"'\\)\s;]*)/gis

/** Every `@import`, for a refusal that lists them all. It is not the guard: scoping lets no unknown at-rule through. */
export function cssImports(css: string): { offset: number; message: string }[] {
  return [...css.matchAll(COMMENT_STRING_OR_IMPORT)]
    .filter(([, url]) => url !== undefined)
    .map(({ index, 1: url }) => ({
      offset: index,
      message: `imports ${quote(url)} in its CSS, but a plugin is one file. Paste the rules in, or use "standin pack".`,
    }))
}
