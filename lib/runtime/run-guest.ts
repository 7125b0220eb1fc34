import type { GuestInput } from '../protocol/call.js'
import { type Call, type CallResult, failure } from './call.js'
import { HostSession } from './host-calls.js'
import type { InFlight } from './in-flight.js'
import { checkOutcome } from './outcome.js'
import type { ServiceScope } from './services/scope.js'
import type { Parts } from './types.js'

/** `host` is there when the guest made a host call. */
export type Run = CallResult & { host?: HostSession }

function inputOf({ visit, plugin, data, result, refusal, delivery }: Call): GuestInput {
  const { user, request } = visit
  const event = delivery && {
    id: delivery.eventId,
    name: delivery.point.replace(/^custom:/, ''),
    attempt: delivery.attempts,
  }
  // Neither the host's own id for the tenant nor its activations, which hold secrets, are for a plugin to see.
  const { id, slug, name } = visit.tenant
  return { data: data(), settings: plugin.settings, tenant: { id, slug, name }, user, request, result, refusal, event }
}

/** Runs a guest once, and stores nothing. `cleanup` is given the disposal of its services, which it does not await. */
export async function runGuest(parts: Parts, call: Call, application: ServiceScope, cleanup: InFlight): Promise<Run> {
  const {
    visit: { tenant },
    point,
    plugin,
    operation,
    rules,
  } = call
  let host: HostSession | undefined
  const { outcome, logs } = await parts.sandbox.call({
    tenantId: tenant.id,
    program: { id: plugin.versionId, load: () => parts.records.loadProgram(tenant.id, plugin.versionId) },
    limits: tenant.limits,
    point: point.id,
    operation,
    input: inputOf(call),
    rules,
    hostCall(name, args) {
      host ??= new HostSession(parts, call, application)
      return host.answer(name, args)
    },
  })
  if (host) cleanup.add(host.end())
  try {
    return { outcome: checkOutcome(call, outcome), logs, letDownBy: host?.letDownBy, host }
  } catch (error) {
    return { outcome: failure(parts.log, call, error), logs, letDownBy: host?.letDownBy }
  }
}
