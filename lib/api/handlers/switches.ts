import type { Caller } from '../../auth/types.js'
import { describeSwitch, listSwitches, type SwitchState } from '../../overview/switches.js'
import { type SwitchTarget, switchOff, switchOn } from '../../releases/switches.js'
import type { switchRoutes } from '../routes/switches.js'
import type { Handlers, Services } from '../types.js'

type Handler<Call, Result> = (call: Call & { caller: Caller }, services: Services) => Promise<Result>

/** The three handlers of one kind of switch. */
function handlersFor<Call>(targetOf: (call: Call) => SwitchTarget): {
  read: Handler<Call, SwitchState>
  off: Handler<Call & { body: { reason?: string | null } }, SwitchState>
  on: Handler<Call, void>
} {
  return {
    read: (call, { records }) => describeSwitch(records, targetOf(call)),
    async off(call, { records }) {
      await switchOff(records, call.caller.actor, targetOf(call), call.body.reason)
      return describeSwitch(records, targetOf(call))
    },
    on: (call, { records }) => switchOn(records, call.caller.actor, targetOf(call)),
  }
}

const point = handlersFor<{ params: { point: string } }>(({ params }) => ({
  kind: 'point',
  name: params.point.toLowerCase(),
}))
const shared = handlersFor<{ params: { name: string } }>(({ params }) => ({ kind: 'shared', name: params.name }))
const plugin = handlersFor<{ params: { name: string }; tenant: { id: string } }>(({ params, tenant }) => ({
  kind: 'plugin',
  name: params.name,
  tenantId: tenant.id,
}))

export const switchHandlers: Handlers<typeof switchRoutes> = {
  'GET /switches': ({ query }, { records }) => listSwitches(records, query),
  'GET /points/{point}/off': point.read,
  'PUT /points/{point}/off': point.off,
  'DELETE /points/{point}/off': point.on,
  'GET /shared/plugins/{name}/off': shared.read,
  'PUT /shared/plugins/{name}/off': shared.off,
  'DELETE /shared/plugins/{name}/off': shared.on,
  'GET /tenants/{tenant}/plugins/{name}/off': plugin.read,
  'PUT /tenants/{tenant}/plugins/{name}/off': plugin.off,
  'DELETE /tenants/{tenant}/plugins/{name}/off': plugin.on,
}
