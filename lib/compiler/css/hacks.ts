/** CSS that is written for browsers to skip, or that they skip without harm to the rest. */
import type { Diagnostic } from '../../common/errors.js'
import { BARE_URL, COMMENT, STRING } from '../../css/tidy.js'
import { locator, quote } from '../diagnostics.js'

const MOST_WARNINGS = 20

/** Comments, strings, URLs and escapes are matched too, so that a star inside one is skipped. */
const STAR_HACK = new RegExp(String.raw`${COMMENT}|${STRING}|${BARE_URL}|\\[^]|\*([a-z-]+)(?=\s*:)`, 'gi')

/** The errors of lightningcss after which it goes on as a browser does. */
export const SKIPPED = /^(Invalid media query|Invalid dangling combinator|Pseudo-elements like)/
/** The warnings of lightningcss about CSS that it keeps all the same. */
export const KEPT = /is not recognized as a valid pseudo|^Unknown at rule/

/** Turns `*zoom` into `_zoom`, which browsers skip too. Left as it is, it would cost its whole rule in lightningcss. */
export function defuseStarHacks(css: string): { css: string; warnings: Diagnostic[] } {
  const found: [hack: string, offset: number][] = []
  const defused = css.replace(STAR_HACK, (text, property: string | undefined, offset: number) => {
    if (!property) return text
    found.push([text, offset])
    return `_${property}`
  })
  const locate = locator(css)
  const warnings = found.slice(0, MOST_WARNINGS).map(([hack, offset]) => ({
    ...locate(offset),
    message: `has ${quote(hack)} in its CSS, which browsers skip.`,
  }))
  return { css: defused, warnings }
}
