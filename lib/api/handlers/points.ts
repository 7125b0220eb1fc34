import { pluginKey } from '../../records/shared.js'
import type { Author, Records } from '../../records/types.js'
import { activate, rollBack } from '../../releases/activate.js'
import { type ActivePlugin, getPoint, listPoints, type PointState } from '../../releases/read.js'
import { adjustRollout, promoteRollout, startRollout, stopRollout } from '../../releases/rollouts.js'
import { cancelSchedule, schedule } from '../../releases/schedules.js'
import type { PluginHealth, Side } from '../../runtime/reports.js'
import type { Answer } from '../routes/index.js'
import type { pointRoutes } from '../routes/points.js'
import type { Handlers, Services } from '../types.js'
import { withSearch } from './search.js'

type Point = Answer<'GET /tenants/{tenant}/points/{point}', 'output'>

/** Adds what the runtime knows to what the records hold. */
async function show(
  { records, runtime }: Services,
  tenantId: string,
  point: PointState,
  known?: PluginHealth[],
): Promise<Point> {
  const { id, plugins, rollout } = point
  const health = known ?? (await runtime.health.points(tenantId))
  const withState = (list: ActivePlugin[], side: Side): Point['plugins'] =>
    list.map((plugin) => {
      const found = health.find((each) => each.point === id && each.side === side && each.plugin === pluginKey(plugin))
      const { state = 'healthy', retryAt = null, reason } = found ?? {}
      const off = records.lookup.switchAt(tenantId, id, plugin) ?? null
      return { ...plugin, health: { state, retryAt, reason: reason?.message ?? null }, off }
    })
  return {
    ...point,
    off: records.lookup.switchAt(tenantId, id) ?? null,
    plugins: withState(plugins, 'stable'),
    rollout: rollout && {
      ...rollout,
      plugins: withState(rollout.plugins, 'rollout'),
      figures: await runtime.health.rollout(tenantId, id),
    },
  }
}

/** A handler that gives its body to one of the changes to a point, and answers with the point as it then is. */
export function pointChangeHandler<Change extends { point: string }>(
  change: (records: Records, by: Author, request: Change) => Promise<PointState>,
): (
  call: { by: Author; params: { point: string }; body: Omit<Change, 'point'> },
  services: Services,
) => Promise<Point> {
  return async ({ by, params, body }, services) =>
    show(services, by.tenantId, await change(services.records, by, { ...body, point: params.point } as Change))
}

export const pointHandlers: Handlers<typeof pointRoutes> = {
  'GET /tenants/{tenant}/points': async ({ tenant, query }, services) => {
    const { items, cursor } = await listPoints(services.records, tenant.id, withSearch(query))
    const health = await services.runtime.health.points(tenant.id)
    return { items: await Promise.all(items.map((point) => show(services, tenant.id, point, health))), cursor }
  },

  'GET /tenants/{tenant}/points/{point}': async ({ tenant, params }, services) =>
    show(services, tenant.id, await getPoint(services.records, tenant.id, params.point)),

  'PUT /tenants/{tenant}/points/{point}': pointChangeHandler(activate),
  'POST /tenants/{tenant}/points/{point}/rollback': pointChangeHandler(rollBack),
  'PUT /tenants/{tenant}/points/{point}/rollout': pointChangeHandler(startRollout),
  'PATCH /tenants/{tenant}/points/{point}/rollout': pointChangeHandler(adjustRollout),
  'POST /tenants/{tenant}/points/{point}/rollout/promote': pointChangeHandler(promoteRollout),
  'DELETE /tenants/{tenant}/points/{point}/rollout': pointChangeHandler(stopRollout),

  'POST /tenants/{tenant}/points/{point}/schedules': ({ body, ...call }, services) =>
    pointChangeHandler(schedule)({ ...call, body: { ...body, at: new Date(body.at).getTime() } }, services),

  'DELETE /tenants/{tenant}/points/{point}/schedules/{id}': async ({ by, params }, services) =>
    show(services, by.tenantId, await cancelSchedule(services.records, by, params)),
}
