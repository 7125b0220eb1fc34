import { Features, transform, type Warning } from 'lightningcss'
import { type Diagnostic, messageOf, type StandinError } from '../../common/errors.js'
import { refusal, START } from '../diagnostics.js'
import { defuseStarHacks, KEPT, SKIPPED } from './hacks.js'
import type { CssUrls } from './urls.js'

/** The only comments that lightningcss keeps. */
const LICENCES = /^(\/\*!.*?\*\/\s*)+/s

/** The first browsers with `@scope`. Prefixes are added for them, and no other syntax is rewritten. */
const TARGETS = { chrome: 118 << 16, safari: (17 << 16) | (4 << 8), firefox: 146 << 16 }

/** Written after `backdrop-filter`, the prefixed form makes lightningcss drop the only one that Chrome knows. */
const LATE_PREFIX = /(;\s*)-webkit-(?=backdrop-filter\s*:)/g

export function invalidCss(message: string, place = START): StandinError {
  return refusal('css-invalid', 'css', [{ line: place.line, column: place.column, message }])
}

/** Parses the CSS and prints it again, minified, with its URLs rewritten. */
export function normalize(given: string, urls: CssUrls, recovers = false): { css: string; warnings: Diagnostic[] } {
  const { css, warnings } = defuseStarHacks(given)

  try {
    const { code, warnings: faults } = transform({
      filename: 'css',
      code: Buffer.from(css.replace(LATE_PREFIX, (_all, before) => before.padEnd(before.length + '-webkit-'.length))),
      minify: true,
      errorRecovery: recovers,
      targets: TARGETS,
      exclude: ~Features.VendorPrefixes >>> 0,
      visitor: {
        Url: ({ url, loc }) => ({ url: urls.rewrite(url, loc), loc }),
      },
    })
    for (const { message, loc } of recovers ? faults : []) {
      if (KEPT.test(message)) continue
      if (!SKIPPED.test(message)) throw Object.assign(new Error(message), { loc })
      const { line, column } = loc
      warnings.push({ line, column, message: `has a rule in its CSS that browsers skip: ${message.slice(0, 200)}.` })
    }
    return { css: code.toString().replace(LICENCES, ''), warnings }
  } catch (error) {
    if (!recovers && SKIPPED.test(messageOf(error))) return normalize(given, urls, true)
    const fix = 'Look for a missing brace, colon or semicolon at or before this place.'
    throw invalidCss(`has an error in its CSS: ${messageOf(error).slice(0, 200)}. ${fix}`, (error as Warning).loc)
  }
}
