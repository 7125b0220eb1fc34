/** What an HTML file needs from outside itself: capabilities, and other files. */
import type { Diagnostic } from '../../common/errors.js'
import { frameUrl } from '../../render/frames.js'
import { type Place, quote } from '../diagnostics.js'
import { attributeOf, type Element, fileAttribute, isLocalFile, placeOf } from './document.js'
import { handlersOf } from './handlers.js'

type Need = { capability: string; what: string; place: Place }

function needOf(element: Element): Need | undefined {
  const { tagName: tag } = element
  const place = placeOf(element)
  const [handler] = handlersOf(element)
  const host = tag === 'iframe' && frameUrl(attributeOf(element, 'src') ?? '')?.host
  if (host) return { capability: `frame:${host}`, what: 'an <iframe>', place }
  if (tag === 'script' && attributeOf(element, 'type') !== 'application/ld+json') {
    return { capability: 'browser', what: 'a <script>', place }
  }
  const what = `code in ${quote(handler?.attribute)}`
  return handler && { capability: 'browser', what, place: placeOf(element, handler.attribute) }
}

/** One fault for each capability that is missing. Each gives the one line that mends them all. */
export function missingCapabilities(elements: Element[], declared: string[]): Diagnostic[] {
  const missing = new Map<string, Need>()
  for (const need of elements.flatMap((element) => needOf(element) ?? [])) {
    if (!declared.includes(need.capability) && !missing.has(need.capability)) missing.set(need.capability, need)
  }
  const fix = `Add <meta name="standin:capabilities" content="${[...missing.keys()].slice(0, 20).join(' ')}">.`
  return [...missing.values()].map(({ capability, what, place }) => ({
    ...place,
    message: `has ${what}, which needs the capability ${quote(capability)}. ${fix}`,
  }))
}

/** Without its style sheet or its script a page is broken, so those are faults. A missing image is a warning. */
export function missingFiles(elements: Element[]): { faults: Diagnostic[]; warnings: Diagnostic[] } {
  const found = { faults: [] as Diagnostic[], warnings: [] as Diagnostic[] }
  for (const element of elements) {
    const attribute = fileAttribute(element)
    const address = attribute && attributeOf(element, attribute)
    if (!address || !isLocalFile(address)) continue
    const fix = 'Keep it beside the page and use "standin push" or "standin pack", or give its full address.'
    const message = `loads ${quote(address)}, which is not in this file. ${fix}`
    found[/^(link|script)$/.test(element.tagName) ? 'faults' : 'warnings'].push({ ...placeOf(element), message })
  }
  return found
}
