import type { GuestInput } from '../protocol/call.js'
import type { LivePlugin } from '../records/live.js'
import { storedVersionId } from '../records/shared.js'
import type { GuestCall, GuestResult, Outcome, SandboxResult } from '../sandbox/types.js'
import { type Call, type CallResult, failure } from './call.js'
import { HostSession } from './host-calls.js'
import type { InFlight } from './in-flight.js'
import { checkOutcome } from './outcome.js'
import type { ServiceScope } from './services/scope.js'
import type { Space } from './storage/space.js'
import type { Parts } from './types.js'

export interface Run extends CallResult, Pick<SandboxResult, 'taken' | 'cpuMs'> {
  /** The outcome before it was checked against the point and the visit. This is what is kept for reuse. */
  unchecked: Outcome
  /** Set if the guest made a host call. */
  host?: HostSession
}

export interface RunOptions extends Partial<Pick<GuestCall, 'input' | 'inputs' | 'once'>> {
  onHostCall?(name: string): void
  /** Awaited before each use of storage. */
  beforeStorage?(space: Space): Promise<void>
}

export function inputOf({ visit, plugin, data, result, refusal, delivery }: Call): GuestInput {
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

export function programOf(
  { records }: Parts,
  tenantId: string,
  { versionId, shared }: LivePlugin,
): GuestCall['program'] {
  return { id: storedVersionId(versionId), shared, load: () => records.loadProgram(tenantId, versionId) }
}

/** Checks a guest's result against the call's point and visit. A result that they do not allow becomes a failure. */
export function checkedResult(parts: Parts, call: Call, { outcome, logs }: GuestResult): GuestResult {
  try {
    return { outcome: checkOutcome(call, outcome), logs }
  } catch (error) {
    return { outcome: failure(parts.log, call, error), logs }
  }
}

/** Runs a guest once, and stores nothing. Its services are disposed in the background, which `cleanup` tracks. */
export async function runGuest(
  parts: Parts,
  call: Call,
  application: ServiceScope,
  cleanup: InFlight,
  { input = inputOf(call), inputs, once, onHostCall, beforeStorage }: RunOptions = {},
): Promise<Run> {
  const {
    visit: { tenant },
    point,
    plugin,
    operation,
    rules,
  } = call
  let host: HostSession | undefined
  const result = await parts.sandbox.call({
    tenantId: tenant.id,
    program: programOf(parts, tenant.id, plugin),
    limits: tenant.limits,
    point: point.id,
    operation,
    input,
    inputs,
    once,
    rules,
    hostCall(name, args) {
      onHostCall?.(name)
      host ??= new HostSession(parts, call, application, beforeStorage)
      return host.answer(name, args)
    },
  })
  if (host) cleanup.add(host.end())
  return {
    ...result,
    ...checkedResult(parts, call, result),
    unchecked: result.outcome,
    letDownBy: host?.letDownBy,
    host,
  }
}
