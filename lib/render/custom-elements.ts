/** Elements like `<pricing-table>`, which are inert until a script defines them, and take attributes of any name. */
import { words } from './words.js'

const NAME = /^[a-z][a-z\d._]*(-[a-z\d._]*)+$/

/** The names that a plugin may not use: Standin's, Next's, and the SVG and MathML elements that have a hyphen. */
const RESERVED = /^(standin-|next(js)?-(route|portal)|(annotation-xml|color-profile|font-face(-\w+)?|missing-glyph)$)/

/**
 * When an element has a property with a prop's name, React assigns to it. Assigning to one of these would throw, or
 * hide a method.
 */
const MEMBERS = new Set(
  words(`after animate append attributes before blur children click closest constructor contains dataset focus matches
  normalize prefix prepend remove scroll key ref`),
)

export function isCustomElement(tag: string): boolean {
  return tag.length <= 100 && NAME.test(tag) && !RESERVED.test(tag)
}

/** `name` is in lower case, which keeps React from assigning to a property such as `outerHTML`. */
export function isCustomAttribute(name: string): boolean {
  return /^[a-z][\w.:-]*$/.test(name) && !MEMBERS.has(name)
}
