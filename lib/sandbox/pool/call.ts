import { isStandinError, messageOf, StandinError } from '../../common/errors.js'
import type { Start } from '../../protocol/turn.js'
import { stalledError, wallError } from '../errors.js'
import type { Failure, TurnEnd } from '../messages.js'
import { encodeInputs } from '../taken.js'
import type { GuestCall, Outcome, SandboxResult } from '../types.js'
import { HostCalls } from './host-calls.js'
import type { Deadline, Pool } from './pool.js'
import type { WaitingRoom } from './waiting-room.js'

/** An uncaught refusal keeps the code and the message that the host gave it, and gains the plugin's line. */
export function errorOf(failure: Failure, refusal?: StandinError): StandinError {
  const { code, message, limit } = refusal ?? failure
  const diagnostics = refusal ? failure.diagnostics.map((place) => ({ ...place, message })) : failure.diagnostics
  return new StandinError(code, message, { limit, diagnostics, cause: refusal?.cause })
}

function outcomeOf(end: TurnEnd, hostCalls: HostCalls): Outcome {
  switch (end.type) {
    case 'rendered':
      return { type: 'rendered', ...end.rendered }
    case 'value':
      return { type: 'value', value: JSON.parse(end.json) }
    case 'navigated':
      return end.location === null ? { type: 'not-found' } : { type: 'redirect', location: end.location }
    case 'failed':
      return { type: 'failed', error: errorOf(end.failure, hostCalls.refusal(end.failure.refusal ?? -1)) }
    default:
      throw new Error(`A call cannot end as "${end.type}".`)
  }
}

function startJson({ point, operation, input }: GuestCall): string {
  const { data: _data, user: _user, ids: _ids, request, ...handed } = input
  return JSON.stringify({ point, operation, handed: { ...handed, hasRequest: request !== null } } satisfies Start)
}

/** What a call reports even when it fails: its logs, what it took in, and its CPU time. */
type Progress = Omit<SandboxResult, 'outcome'>

/** No turn is ever run twice: when one is lost with its worker, the call has failed. */
async function runTurns(pool: Pool, room: WaitingRoom, call: GuestCall, progress: Progress): Promise<Outcome> {
  const { operation, limits, once, locate, inputs = encodeInputs(call.input) } = call
  if (operation === 'render' && !call.rules) throw new Error('A render needs rules.')
  const step = { inputs, once, locate, rules: operation === 'render' ? JSON.stringify(call.rules) : undefined }
  const hostCalls = new HostCalls(call)
  const deadline: Deadline = {}
  const wallLeftMs = (): number => (deadline.at as number) - performance.now()

  let result = await pool.run(call, { type: 'start', json: startJson(call), ...step }, deadline)
  for (;;) {
    const { end, requests, usage } = result
    const { taken } = usage
    progress.logs.push(...result.logs)
    progress.taken = taken
    progress.cpuMs = usage.cpuMs
    if (end.type !== 'waiting') {
      for (const request of requests) hostCalls.make(request)
      return outcomeOf(end, hostCalls)
    }
    const { image, wakeAt } = end
    const leave = room.enter(call, image.runs.byteLength)
    try {
      for (const request of requests) hostCalls.make(request)
      if (!hostCalls.pending && wakeAt === null) throw stalledError()
      const answers = await hostCalls.takeAnswers(Math.min(wallLeftMs(), (wakeAt ?? Infinity) - Date.now()))
      if (wallLeftMs() <= 0) throw wallError(limits)
      if (hostCalls.hasRefused && !taken.sources.includes('refusal')) taken.sources.push('refusal')
      const json = `{"answers":${answers},"now":${taken.sources.includes('clock') ? Date.now() : 0}}`
      // A guest keeps the data that it has taken, so that need not be sent again.
      if (taken.inputs.includes('data')) step.inputs = { ...inputs, data: undefined }
      result = await pool.run(call, { type: 'resume', json, image, usage, ...step }, deadline)
    } finally {
      leave()
    }
  }
}

export async function runCall(pool: Pool, room: WaitingRoom, call: GuestCall): Promise<SandboxResult> {
  const progress: Progress = { logs: [], taken: { inputs: [], sources: [] }, cpuMs: 0 }
  try {
    const outcome = await runTurns(pool, room, call, progress)
    return { outcome, ...progress }
  } catch (cause) {
    const error = isStandinError(cause)
      ? cause
      : new StandinError('internal', `The sandbox failed: ${messageOf(cause)}`, { cause })
    return { outcome: { type: 'failed', error }, ...progress }
  }
}
