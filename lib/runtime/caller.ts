import { isStandinError, StandinError } from '../common/errors.js'
import type { Outcome } from '../sandbox/types.js'
import { type Call, type CallResult, failed } from './call.js'
import { commit } from './commit.js'
import type { Monitor } from './health/monitor.js'
import { HostSession } from './host-calls.js'
import { InFlight } from './in-flight.js'
import { checkOutcome } from './outcome.js'
import { tenantOf } from './select.js'
import { ServiceScope } from './services/scope.js'
import { Turns } from './storage/turns.js'
import type { Parts, RequestScope } from './types.js'

/** The one path to a guest, for every kind of point. */
export interface Caller {
  /** Never rejects: a failure is recorded and returned. */
  call(call: Call): Promise<Outcome>
  openScope(): RequestScope
  conflicts(): number
  close(): Promise<void>
}

type Run = CallResult & { host?: HostSession }

const MOST_RUNS = 30
const SUSPENDED = failed(new StandinError('plugin-suspended', 'The plugin is suspended, because it kept failing.'))
const CLOSED = failed(new StandinError('overloaded', 'The server is shutting down.'))

/** `onEmitted` is told of each tenant and plugin for which a commit has stored a delivery. */
export function createCaller(
  parts: Parts,
  monitor: Monitor,
  onEmitted: (tenantId: string, plugin: string) => void,
): Caller {
  const { store, sandbox, catalog, log } = parts
  const application = new ServiceScope(log)
  const turns = new Turns()
  const inFlight = new InFlight()
  let conflicts = 0
  let closed = false

  function failure({ visit, point }: Call, err: unknown): Outcome {
    if (!isStandinError(err) || err.code === 'data-invalid') {
      log.error({ err, tenant: visit.tenant.slug, point: point.id }, 'A plugin could not be called')
    }
    return { type: 'failed', error: isStandinError(err) ? err : new StandinError('internal', 'The server failed.') }
  }

  async function runGuest(call: Call): Promise<Run> {
    const { visit, point, plugin, operation, result, refusal, rules, delivery } = call
    const { tenant, user, request } = visit
    const event = delivery && {
      id: delivery.eventId,
      name: delivery.point.replace(/^custom:/, ''),
      attempt: delivery.attempts,
    }
    let host: HostSession | undefined
    const run: Run = await sandbox.call({
      tenantId: tenant.id,
      program: { id: plugin.versionId, load: () => catalog.loadProgram(tenant.id, plugin.versionId) },
      limits: tenant.limits,
      point: point.id,
      operation,
      input: {
        data: call.data(),
        settings: plugin.settings,
        tenant: tenantOf(visit),
        user,
        request,
        result,
        refusal,
        event,
      },
      rules,
      hostCall(name, args) {
        host ??= new HostSession(parts, call, application)
        return host.answer(name, args)
      },
    })
    if (host) inFlight.add(host.end())
    try {
      return { outcome: checkOutcome(call, run.outcome), logs: run.logs, excused: host?.letDown, host }
    } catch (error) {
      return { outcome: failure(call, error), logs: run.logs, excused: host?.letDown }
    }
  }

  /** Only a run that succeeded, stored nothing and touched nothing outside is repeated. */
  async function runAndCommit(call: Call): Promise<Run & { contended?: boolean }> {
    for (let runs = 1; ; runs++) {
      const run = await runGuest(call)
      if (run.outcome.type === 'failed') return run
      try {
        const end = await commit(store, call, run.host)
        if (end !== 'conflict') {
          for (const { tenantId, plugin } of run.host?.emitted ?? []) onEmitted(tenantId, plugin)
          return { ...run, contended: end === 'contended' }
        }
        conflicts++
        if (run.host?.hadEffect || runs === MOST_RUNS) {
          throw new StandinError('conflict', 'Another call changed what this one had read, so nothing was stored.')
        }
      } catch (error) {
        return { ...run, outcome: failure(call, error) }
      }
    }
  }

  async function runInTurn(call: Call): Promise<Run> {
    const { visit, plugin } = call
    const previewId = plugin.side === 'preview' ? visit.preview?.id : ''
    const passOn = await turns.take(`${visit.tenant.id}/${plugin.name}/${previewId}`, visit.tenant.limits)
    const started = performance.now()
    let contended: boolean | undefined
    try {
      const run = await runAndCommit(call)
      contended = run.contended
      return run
    } finally {
      // Without a pause, a busy server would win every conflict and another would never commit.
      if (contended) setTimeout(passOn, Math.min(2 * (performance.now() - started), 250))
      else passOn()
    }
  }

  function run(call: Call): Promise<Run> {
    if (call.operation === 'action' && call.plugin.manifest.capabilities.includes('storage')) return runInTurn(call)
    return call.operation === 'action' || call.operation === 'on' ? runAndCommit(call) : runGuest(call)
  }

  async function runAndRecord(call: Call): Promise<Outcome> {
    const started = performance.now()
    let result: CallResult
    try {
      if (closed) result = CLOSED
      else result = monitor.isAvailable(call.plugin, call.point.id) ? await run(call) : SUSPENDED
    } catch (error) {
      result = { outcome: failure(call, error), logs: [] }
    }
    monitor.record(call, result, performance.now() - started)
    return result.outcome
  }

  return {
    call: (call) => inFlight.add(runAndRecord(call)),
    openScope: () => new ServiceScope(log),
    conflicts: () => conflicts,
    async close() {
      closed = true
      await inFlight.drain()
      inFlight.add(application.end())
      await inFlight.drain()
    },
  }
}
