import { notFound, redirect } from 'next/navigation'
import { SAMPLE_VISITOR } from '../../points/example.js'
import type { PagePoint } from '../../points/types.js'
import type { LivePlugin } from '../../records/live.js'
import type { Rendered } from '../../render/types.js'
import type { Visit } from '../../runtime/types.js'
import type { TenantRequest } from '../../server/open-requests.js'
import { addPart } from '../kept/parts.js'
import { standin } from '../standin.js'
import { pageContext, visitOf, visitorOf } from '../visit.js'
import { hostFailed } from './host-failure.js'
import { postedToPage } from './post-notice.js'
import { findRedirectLoop } from './redirect-loops.js'

export interface Override {
  plugin: LivePlugin
  rendered: Rendered
}

/**
 * Checks access, loads the point's data and runs the plugin. Null means that the original is to be shown. Throws what
 * the access rule and Next's navigation throw.
 */
export async function runOverride(
  point: PagePoint,
  open: TenantRequest,
  skipsGuard: boolean,
): Promise<Override | null> {
  const { showsOriginal, notFound: gone, result, refusal } = postedToPage(open)
  if (gone) notFound()
  if (point.access && !skipsGuard && !(await point.access(pageContext(open, await visitorOf(open))))) notFound()
  const plugin = open.page?.plugin
  if (!plugin || showsOriginal) return null

  const part = addPart(open)
  let visit: Visit
  let data: unknown
  try {
    visit = await visitOf(open)
    if (skipsGuard) visit = { ...visit, user: SAMPLE_VISITOR }
    // On sample data, the runtime gives the plugin the sample.
    else if (!open.preview?.samples?.has(point.id)) data = await point.load?.(pageContext(open, visit.user))
  } catch (error) {
    return hostFailed(point, error)
  }
  const findLoop = (location: string): Promise<string[] | undefined> => findRedirectLoop(open, visit, location)
  const outcome = await standin().server.runtime.render(visit, point, plugin, { data, result, refusal, findLoop })
  if (outcome.type === 'redirect') redirect(outcome.location)
  if (outcome.type === 'not-found') notFound()
  if (outcome.type !== 'rendered') return null
  part.reuse = outcome.reuse
  return { plugin, rendered: outcome }
}
