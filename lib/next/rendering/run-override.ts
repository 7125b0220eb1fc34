import { notFound, redirect } from 'next/navigation'
import type { PageContext, PagePoint, RouteParams, Visitor } from '../../points/types.js'
import type { LivePlugin } from '../../records/live.js'
import type { Rendered } from '../../render/types.js'
import type { Visit } from '../../runtime/types.js'
import { standin } from '../standin.js'
import { currentArrival, pageContext, visitOf, visitorOf } from '../visit.js'
import { hostFailed } from './host-failure.js'

/** Null when the original is to be rendered; `unchecked` when its access rule has not been applied either. */
export type Override = { plugin: LivePlugin; rendered: Rendered } | null | 'unchecked'

/** Checks access, loads the point's data and runs the plugin. Throws only what Next's navigation throws. */
export async function runOverride(
  point: PagePoint,
  isServed?: (params: RouteParams) => Promise<boolean>,
): Promise<Override> {
  const arrival = await currentArrival()
  const pass = arrival?.pass
  if (!arrival || pass?.page?.pointId !== point.id) return 'unchecked'
  const { plugin, params } = pass.page
  const { notice, notFound: gone, result, refusal } = pass.posted ?? {}

  const contextFor = (user: Visitor | null): PageContext =>
    pageContext(arrival, user, params, new URLSearchParams(pass.search))
  if (gone || (point.access && !(await point.access(contextFor(await visitorOf(arrival)))))) notFound()
  if (isServed && !(await isServed(params))) notFound()
  if (!plugin || notice) return null

  let visit: Visit
  let data: unknown
  try {
    visit = await visitOf(arrival)
    data = await point.load?.(contextFor(visit.user))
  } catch (error) {
    return hostFailed(point, error)
  }
  const outcome = await standin().server.runtime.render(visit, point, plugin, { data, result, refusal })
  if (outcome.type === 'redirect') redirect(outcome.location)
  if (outcome.type === 'not-found') notFound()
  return outcome.type === 'rendered' ? { plugin, rendered: outcome } : null
}
