/** What a POST can be for: the page's point, or a plugin in a slot. */
import { StandinError } from '../../common/errors.js'
import type { Config } from '../../points/config.js'
import type { PageContext, PagePoint } from '../../points/types.js'
import type { Ticket } from '../../runtime/slot-tickets.js'
import type { Visit } from '../../runtime/types.js'
import type { Outcome } from '../../sandbox/types.js'
import type { TenantRequest } from '../../server/open-requests.js'
import { standin } from '../standin.js'

export interface Target {
  /** Undefined when there is no host action of this name. */
  hostAction(name: string): ((form: FormData) => unknown) | undefined
  /** Undefined when no plugin with an action is active here. */
  pluginAction: ((visit: Visit) => Promise<Outcome>) | undefined
}

export function pagePointOf({ points }: Config, page: { pointId: string } | undefined): PagePoint | undefined {
  return points.find((point): point is PagePoint => point.kind === 'page' && point.id === page?.pointId)
}

function hostActionsOf<Context>(
  actions: Record<string, { run(context: Context & { form: FormData }): unknown }> | undefined,
  context: Context,
): Target['hostAction'] {
  return (name) =>
    actions && Object.hasOwn(actions, name) ? (form) => actions[name]?.run({ ...context, form }) : undefined
}

export function pageTarget(point: PagePoint | undefined, open: TenantRequest, context: PageContext): Target {
  const plugin = open.page?.plugin
  const hasAction = point && plugin?.manifest.points[point.id]?.hasAction
  return {
    hostAction: hostActionsOf(point?.actions, context),
    pluginAction: hasAction
      ? async (visit) => standin().server.runtime.act(visit, point, plugin, await point.load?.(context))
      : undefined,
  }
}

export const formExpired = (): StandinError =>
  new StandinError('link-expired', 'This form had expired, so nothing was sent. Please send it again.')

/**
 * Finds the plugin that a ticket names. It also checks the access rule of the page that first showed the slot, because
 * a layout's slot stays on the screen while the visitor moves to other pages.
 */
export async function slotTarget(
  config: Config,
  open: TenantRequest,
  context: PageContext,
  ticket: Ticket,
): Promise<Target> {
  const { runtime } = standin().server
  const { tenant, user } = context
  const { page, data } = ticket
  const point = config.points.find(({ id }) => id === ticket.pointId)
  const plugin = runtime.select(open, ticket.pointId).find(({ name }) => name === ticket.plugin)
  if (point?.kind !== 'slot' || !plugin) throw formExpired()
  const shownBy = pagePointOf(config, page)
  if (page && shownBy?.access) {
    const address = { params: page.params, query: new URLSearchParams(page.search) }
    if (!(await shownBy.access({ tenant, user, ...address }))) throw formExpired()
  }
  const hasAction = plugin.manifest.points[point.id]?.hasAction
  return {
    hostAction: hostActionsOf(point.actions, { tenant, user, data }),
    pluginAction: hasAction ? (visit) => runtime.actInSlot(visit, point, plugin, ticket) : undefined,
  }
}
