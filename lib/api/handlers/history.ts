import { listStates, readStatePlugins, restoreState } from '../../releases/history.js'
import type { historyRoutes } from '../routes/history.js'
import type { Handlers } from '../types.js'
import { pointChangeHandler } from './points.js'
import { linkToPreview } from './preview-link.js'

export const historyHandlers: Handlers<typeof historyRoutes> = {
  'GET /tenants/{tenant}/points/{point}/history': ({ tenant, params, query }, { records }) =>
    listStates(records, tenant.id, params.point, query),

  'POST /tenants/{tenant}/points/{point}/history/{state}/preview': async ({ by, params, body, source }, services) => {
    const plugins = await readStatePlugins(services.records, by.tenantId, params.point, params.state)
    return linkToPreview(services, source, by, { ...body, point: params.point, plugins, exact: true })
  },

  'POST /tenants/{tenant}/points/{point}/history/{state}/restore': ({ body, ...call }, services) =>
    pointChangeHandler(restoreState)({ ...call, body: { ...body, state: call.params.state } }, services),
}
