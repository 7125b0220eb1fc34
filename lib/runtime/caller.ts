import { type ErrorCode, StandinError } from '../common/errors.js'
import { switchedOffError } from '../records/switches.js'
import { type Call, type CallResult, failure, mayWrite } from './call.js'
import type { Wake } from './events/queue.js'
import type { Monitor } from './health/monitor.js'
import { InFlight } from './in-flight.js'
import { noteRender, withSampleData } from './previews.js'
import { offerReuse } from './reuse/offer.js'
import { Renders } from './reuse/renders.js'
import { type Run, type RunOptions, runGuest } from './run-guest.js'
import { ServiceScope } from './services/scope.js'
import type { CallOutcome, Parts } from './types.js'
import { UnitsOfWork } from './unit-of-work.js'

/** The one path to a guest, for every kind of point. */
export interface Caller {
  /** Never rejects: a failure is recorded and returned. */
  call(call: Call): Promise<CallOutcome>
  readonly renders: Pick<Renders, 'reused' | 'bytes' | 'lastTaken'>
  conflicts(): number
  close(): Promise<void>
}

function refusal(code: ErrorCode, message: string): CallResult {
  return { outcome: { type: 'failed', error: new StandinError(code, message) }, logs: [] }
}

const SUSPENDED = refusal('plugin-suspended', 'The plugin is suspended, because it kept failing.')
const CLOSED = refusal('overloaded', 'The server is shutting down.')

function loopRefusal(paths: string[]): CallResult {
  const round = paths.map((path) => path.slice(0, 100)).join(' → ')
  return refusal('redirect-refused', `redirect() leads round without end, so the original was shown: ${round}`)
}

export function createCaller(parts: Parts, monitor: Monitor, wake: Wake): Caller {
  const application = new ServiceScope(parts.log)
  const inFlight = new InFlight()
  const runOnce = (call: Call, options?: RunOptions): Promise<Run> =>
    runGuest(parts, call, application, inFlight, options)
  const units = new UnitsOfWork(parts, runOnce, wake)
  const renders = new Renders(parts, runOnce)
  let closed = false

  function run(call: Call): CallResult | Promise<CallResult> {
    if (closed) return CLOSED
    // A request keeps the plugins that it began with, and one with a slow body may have begun before the switch.
    const off = parts.records.lookup.switchAt(call.visit.tenant.id, call.point.id, call.plugin)
    if (off) return { outcome: { type: 'failed', error: switchedOffError(off) }, logs: [] }
    if (!monitor.isAvailable(call.plugin, call.point.id)) return SUSPENDED
    if (call.operation === 'render') return renders.run(call)
    return mayWrite(call) ? units.run(call) : runOnce(call)
  }

  async function runAndRecord(call: Call): Promise<CallOutcome> {
    const started = performance.now()
    let result: CallResult
    try {
      result = await run(withSampleData(call))
    } catch (error) {
      result = { outcome: failure(parts.log, call, error), logs: [] }
    }
    const ms = performance.now() - started
    const loop = result.outcome.type === 'redirect' && (await call.findLoop?.(result.outcome.location))
    if (loop) result = { ...result, outcome: loopRefusal(loop).outcome }
    monitor.record(call, result, ms)
    noteRender(call, result.outcome)
    const { outcome, validity } = result
    const isShared = call.plugin.side !== 'preview' && call.result === undefined && call.refusal === undefined
    if (outcome.type !== 'rendered' || !validity || !isShared) return outcome
    return { ...outcome, reuse: offerReuse(renders, monitor, call, result, validity) }
  }

  return {
    call: (call) => inFlight.add(runAndRecord(call)),
    renders,
    conflicts: () => units.conflicts,
    async close() {
      closed = true
      await inFlight.drain()
      renders.close()
      const disposal = new InFlight()
      disposal.add(application.end())
      await disposal.drain()
    },
  }
}
