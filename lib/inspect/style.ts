/** Decides whether a plugin has a stylesheet of its own, and what the compiler needs to make it. */
import type { Compiled } from '../compiler/types.js'
import type { SiteDescription } from '../points/description.js'
import { rootPlace } from '../render/nesting.js'
import type { Findings } from './findings.js'
import type { Manifest } from './types.js'

/** In the minified script: an element made through the DOM, or by JSX. */
const MAKES_STYLE = /createElement\("style"|\("style",\{/

/** CSS applies through an element around the output, which a parser would move out of a table or a `<select>`. */
function pointsWithoutRoom(entries: Manifest['points'], site: SiteDescription): { id: string; parent: string }[] {
  return site.points.flatMap(({ id, within = [] }) => {
    const { parent, content } = rootPlace(within)
    return content.flow || !Object.hasOwn(entries, id) ? [] : { id, parent }
  })
}

/** `field` is the one of the definition that needs the element. */
export function checkScopeFits(
  field: 'css' | 'isolated',
  entries: Manifest['points'],
  site: SiteDescription,
  findings: Findings,
): void {
  for (const { id, parent } of pointsWithoutRoom(entries, site)) {
    const fix = `Use style attributes there, and extend that point in a plugin without "${field}".`
    findings.fault([field], `has "${field}", which cannot apply at "${id}", directly inside <${parent}>. ${fix}`)
  }
}

/** Whether the plugin's script makes `<style>` elements, which then need a scope even if there is no `css`. */
export function stylesInBrowser({ browser }: Compiled, entries: Manifest['points'], site: SiteDescription): boolean {
  if (!browser || pointsWithoutRoom(entries, site).length) return false
  return MAKES_STYLE.test(Buffer.from(browser.script.content).toString())
}
