/** An HTML file that names no points can stand at any page. */
import { quote } from '../compiler/diagnostics.js'
import type { SiteDescription } from '../points/description.js'
import { ANY_PAGE } from '../protocol/turn.js'
import { isRecord } from './fields.js'
import type { Findings } from './findings.js'

/**
 * Repeats the file's entry at each page point that offers what it needs. Gives undefined if the file names its points.
 */
export function atAnyPage(
  points: unknown,
  hostActions: string[],
  site: SiteDescription,
  findings: Findings,
): Record<string, unknown> | undefined {
  const entry = isRecord(points) && Object.keys(points).length === 1 && points[ANY_PAGE]
  if (!isRecord(entry)) return undefined
  const pages = site.points.filter(({ kind }) => kind === 'page')
  const roomy = pages.filter(({ allowWholePage }) => allowWholePage || !entry.wholePage)
  const fitting = roomy.filter(({ actions = [] }) =>
    hostActions.every((name) => actions.some((each) => each.name === name)),
  )
  if (fitting.length > 0) return Object.fromEntries(fitting.map(({ id }) => [id, entry]))

  const offered = [...new Set(roomy.flatMap(({ actions = [] }) => actions.map(({ name }) => name)))]
  const fix = `The pages offer ${offered.join(', ') || 'none'}. For a form that goes to an address, start that with "/".`
  const message =
    roomy.length > 0
      ? `has forms with the host actions ${quote(hostActions)}, which no one page offers. ${fix}`
      : `can stand at no page of this site.${pages.length ? ' None allows a whole page: remove "standin:whole-page".' : ''}`
  findings.fault(['points', ANY_PAGE, ...(roomy.length ? [] : ['wholePage'])], message)
  return {}
}
