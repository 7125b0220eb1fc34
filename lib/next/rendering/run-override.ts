import { notFound, redirect, unstable_rethrow } from 'next/navigation'
import type { LivePlugin } from '../../catalog/live.js'
import type { PagePoint, RouteParams } from '../../points/types.js'
import type { Rendered } from '../../render/types.js'
import { standin } from '../standin.js'
import { currentArrival, pageContext, visitOf } from '../visit.js'

/** Null when the original is to be rendered; `unchecked` when its access rule has not been applied either. */
export type Override = { plugin: LivePlugin; rendered: Rendered } | null | 'unchecked'

/** Checks access, loads the point's data and runs the plugin. Throws only what Next's navigation throws. */
export async function runOverride(
  point: PagePoint,
  isServed: (params: RouteParams) => Promise<boolean>,
): Promise<Override> {
  const arrival = await currentArrival()
  const pass = arrival?.pass
  if (!arrival || pass?.page?.pointId !== point.id) return 'unchecked'
  const { plugin, params } = pass.page
  const { notice, notFound: gone, result, refusal } = pass.posted ?? {}

  const context = await pageContext(arrival, params, new URLSearchParams(pass.search))
  if (gone || (point.access && !(await point.access(context))) || !(await isServed(params))) notFound()
  if (!plugin || notice) return null

  const { runtime, log } = standin().server
  let data: unknown
  try {
    data = await point.load?.(context)
  } catch (error) {
    unstable_rethrow(error)
    log.error({ err: error, point: point.id }, "A point's load() failed")
    return null
  }
  const outcome = await runtime.render(await visitOf(arrival), point, plugin, { data, result, refusal })
  if (outcome.type === 'redirect') redirect(outcome.location)
  if (outcome.type === 'not-found') notFound()
  return outcome.type === 'rendered' ? { plugin, rendered: outcome } : null
}
