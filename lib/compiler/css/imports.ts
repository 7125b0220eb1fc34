import { findImports, fontSheet } from '../../css/imports.js'
import { quote } from '../diagnostics.js'
import { isTailwindSheet } from './tailwind.js'

/** Every `@import` that is neither Tailwind nor on another site, for a refusal that lists them all. */
export function cssImports(css: string): { offset: number; message: string }[] {
  return findImports(css)
    .filter(({ target }) => !isTailwindSheet(target) && !fontSheet(target))
    .map(({ start, target }) => ({
      offset: start,
      message: `imports ${quote(target)} in its CSS, but a plugin is one file. Paste the rules in, or use "standin pack".`,
    }))
}
