import { isStandinError, messageOf, StandinError } from '../../common/errors.js'
import type { Start } from '../../protocol/turn.js'
import { stalledError, wallError } from '../errors.js'
import type { Failure, TurnEnd } from '../messages.js'
import type { GuestCall, GuestLog, GuestResult, Outcome } from '../types.js'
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

/** No turn is ever run twice: when one is lost with its worker, the call has failed. */
async function runTurns(pool: Pool, room: WaitingRoom, call: GuestCall, logs: GuestLog[]): Promise<Outcome> {
  const { point, operation, input, limits } = call
  if (operation === 'render' && !call.rules) throw new Error('A render needs rules.')
  const rules = operation === 'render' ? JSON.stringify(call.rules) : undefined
  const hostCalls = new HostCalls(call)
  const deadline: Deadline = {}
  const wallLeftMs = (): number => (deadline.at as number) - performance.now()

  const json = JSON.stringify({ point, operation, input } satisfies Start)
  let result = await pool.run(call, { type: 'start', json, rules }, deadline)
  for (;;) {
    const { end, requests } = result
    logs.push(...result.logs)
    if (end.type !== 'waiting') {
      for (const request of requests) hostCalls.make(request)
      return outcomeOf(end, hostCalls)
    }
    const { image, usage, wakeAt } = end
    const leave = room.enter(call, image.runs.byteLength)
    try {
      for (const request of requests) hostCalls.make(request)
      if (!hostCalls.pending && wakeAt === null) throw stalledError()
      const answers = await hostCalls.takeAnswers(Math.min(wallLeftMs(), (wakeAt ?? Infinity) - Date.now()))
      if (wallLeftMs() <= 0) throw wallError(limits)
      const json = `{"answers":${answers},"now":${Date.now()}}`
      result = await pool.run(call, { type: 'resume', json, rules, image, usage }, deadline)
    } finally {
      leave()
    }
  }
}

export async function runCall(pool: Pool, room: WaitingRoom, call: GuestCall): Promise<GuestResult> {
  const logs: GuestLog[] = []
  try {
    return { outcome: await runTurns(pool, room, call, logs), logs }
  } catch (cause) {
    const error = isStandinError(cause)
      ? cause
      : new StandinError('internal', `The sandbox failed: ${messageOf(cause)}`, { cause })
    return { outcome: { type: 'failed', error }, logs }
  }
}
