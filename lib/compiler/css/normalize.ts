import { Features, transform, type Url, type Warning } from 'lightningcss'
import { type Diagnostic, messageOf, type StandinError } from '../../common/errors.js'
import type { Embedded } from '../assets.js'
import { quote, refusal, START } from '../diagnostics.js'
import { defuseStarHacks, KEPT, SKIPPED } from './hacks.js'
import { namesRoot, rootToScope } from './selectors.js'

/** What would make the end of an unquoted URL a matter of opinion. */
const AMBIGUOUS = /["'()[\]{}\\*<>\s]/g

/** The only comments that lightningcss keeps. */
const LICENCES = /^(\/\*!.*?\*\/\s*)+/s

/** The first browsers with `@scope`. Prefixes are added for them, and no other syntax is rewritten. */
const TARGETS = { chrome: 118 << 16, safari: (17 << 16) | (4 << 8), firefox: 146 << 16 }

/** Written after `backdrop-filter`, the prefixed form makes lightningcss drop the only one that Chrome knows. */
const LATE_PREFIX = /(;\s*)-webkit-(?=backdrop-filter\s*:)/g

export function invalidCss(message: string, place = START): StandinError {
  return refusal('css-invalid', 'css', [{ line: place.line, column: place.column, message }])
}

/** Parses the CSS and prints it again, minified, with the page's root and the URLs rewritten. */
export function normalize(
  given: string,
  embedded: Embedded,
  recovers = false,
): { css: string; warnings: Diagnostic[] } {
  const { css, warnings } = defuseStarHacks(given)

  function rewriteUrl({ url, loc }: Url): Url {
    const extracted = embedded.extract(url)
    const { protocol } = URL.canParse(url, 'https://site') ? new URL(url, 'https://site') : { protocol: '' }
    if (!/^(https?|data):$/.test(protocol)) {
      warnings.push({
        ...loc,
        message: `has the URL ${quote(url)} in its CSS, which is left out. Use https: or data:.`,
      })
      return { url: 'about:invalid', loc }
    }
    if (!/^([a-z]+:|[/#]|$)/i.test(url)) {
      warnings.push({
        ...loc,
        message: `has the relative URL ${quote(url)} in its CSS. Embed the file with "standin pack".`,
      })
    }
    return { url: extracted ?? url.replace(AMBIGUOUS, percentEncode), loc }
  }

  try {
    const { code, warnings: faults } = transform({
      filename: 'css',
      code: Buffer.from(css.replace(LATE_PREFIX, (_all, before) => before.padEnd(before.length + '-webkit-'.length))),
      minify: true,
      errorRecovery: recovers,
      targets: TARGETS,
      exclude: ~Features.VendorPrefixes >>> 0,
      visitor: { Url: rewriteUrl, Selector: (selector) => (namesRoot(selector) ? rootToScope(selector) : undefined) },
    })
    for (const { message, loc } of recovers ? faults : []) {
      if (KEPT.test(message)) continue
      if (!SKIPPED.test(message)) throw Object.assign(new Error(message), { loc })
      const { line, column } = loc
      warnings.push({ line, column, message: `has a rule in its CSS that browsers skip: ${message.slice(0, 200)}.` })
    }
    return { css: code.toString().replace(LICENCES, ''), warnings }
  } catch (error) {
    if (!recovers && SKIPPED.test(messageOf(error))) return normalize(given, embedded, true)
    const fix = 'Look for a missing brace, colon or semicolon at or before this place.'
    throw invalidCss(`has an error in its CSS: ${messageOf(error).slice(0, 200)}. ${fix}`, (error as Warning).loc)
  }
}

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').replace(/../g, '%$&')
}
