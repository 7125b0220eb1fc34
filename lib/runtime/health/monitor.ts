import type { ErrorCode, StandinError } from '../../common/errors.js'
import type { PointKind } from '../../points/types.js'
import type { GuestLog } from '../../sandbox/types.js'
import type { Call, CallResult } from '../call.js'
import { InFlight } from '../in-flight.js'
import type { Counters } from '../reports.js'
import type { Parts, Runtime } from '../types.js'
import { FailingSources } from './failing-sources.js'
import { createHealth } from './figures.js'
import { createLogBook } from './logs.js'
import { loggable } from './mask.js'
import { keyOf, placeOf } from './place.js'
import { createRecent } from './recent.js'
import { createReleaseWatch } from './release-watch.js'
import { sourceOf } from './source.js'
import { openSuspensions } from './suspensions.js'
import { createTallies } from './tallies.js'

export interface Monitor extends Pick<Runtime, 'isAvailable' | 'logs' | 'health' | 'flush' | 'close'> {
  /** Records a call in the logs and figures. It returns at once, and the store is written in the background. */
  record(call: Call, result: CallResult, ms: number): void
  counters(): Pick<Counters, 'calls' | 'suspendedVersions' | 'droppedLogLines'>
  /** Removes what is too old. */
  sweep(): Promise<void>
}

/** These say nothing of the plugin, and are left out of its figures. */
const UNCOUNTED: ErrorCode[] = ['overloaded', 'store-unavailable', 'store-full', 'data-invalid', 'internal']
/** These show in the figures, but suspend nothing: one visitor could bring them about for the others. */
const FORGIVEN: ErrorCode[] = ['conflict', 'quota-exceeded']

export async function openMonitor(parts: Parts): Promise<Monitor> {
  const { records, log, now } = parts
  const failingSources = new FailingSources()
  const suspensions = await openSuspensions(parts, (key) => failingSources.forget(key))
  const logs = createLogBook(parts)
  const tallies = createTallies(parts)
  const recent = createRecent(parts, tallies)
  const releases = createReleaseWatch(parts)
  const aborting = new InFlight()
  const calls: Counters['calls'] = []

  function count(kind: PointKind, outcome: string, ms: number): void {
    const known = calls.find((counter) => counter.kind === kind && counter.outcome === outcome)
    const counter = known ?? { kind, outcome, count: 0, seconds: 0 }
    if (!known) calls.push(counter)
    counter.count++
    counter.seconds += ms / 1000
  }

  function write(
    call: Call,
    level: GuestLog['level'],
    text: string,
    error?: Pick<StandinError, 'code' | 'diagnostics'>,
  ): void {
    const { line, column } = error?.diagnostics[0] ?? {}
    const message = loggable(text, call.plugin, call.visit.tenant.limits)
    logs.add({ ...placeOf(call), level, message, code: error?.code, line, column, at: now() })
  }

  function withdraw(call: Call, { code, message }: StandinError): void {
    const { visit, point, plugin } = call
    const rolloutId = plugin.side === 'rollout' && visit.tenant.points.get(point.id)?.rollout?.id
    const what = `Version ${plugin.version} of "${plugin.name}" kept failing for most visitors`
    if (rolloutId) {
      aborting
        .add(records.abortRollout(visit.tenant.id, point.id, rolloutId, `${what} (${code}).`))
        .catch((err) => log.warn({ err, tenant: visit.tenant.slug }, 'A failing rollout could not be ended'))
    } else {
      const reason = { code, message: loggable(message, plugin, visit.tenant.limits) }
      suspensions.suspend(placeOf(call), reason, plugin)
    }
    const consequence = rolloutId ? 'its rollout is ended' : 'it is suspended and will be tried again later'
    write(call, 'warn', `${what}, so ${consequence}.`, { code: 'plugin-suspended', diagnostics: [] })
  }

  function judge(key: string, call: Call, error: StandinError | undefined): void {
    const suspension = suspensions.known.get(key)
    // This call began before the version was suspended, so it says nothing new.
    if (suspension && suspension.retryAt > now()) return
    const source = sourceOf(call.visit.address)
    releases.noteCall(call, source, error)
    if (!error) {
      failingSources.success(key, source)
      if (suspension) suspensions.lift(suspension)
    } else if (failingSources.failure(key, source, now())) withdraw(call, error)
  }

  return {
    logs,
    health: createHealth(parts, tallies, recent, suspensions),
    isAvailable(plugin, pointId) {
      const { known } = suspensions
      return !known.size || (known.get(keyOf(plugin, pointId))?.retryAt ?? 0) <= now()
    },
    record(call, { outcome, logs: lines, letDownBy }, ms) {
      const error = outcome.type === 'failed' ? outcome.error : undefined
      count(call.point.kind, error?.code ?? 'ok', ms)
      if (error?.code === 'plugin-suspended' || error?.code === 'switched-off') return
      for (const { level, message } of lines) write(call, level, message)
      if (error) write(call, 'error', error.message, error)
      if (call.plugin.side === 'preview' || (error && (letDownBy === 'store' || UNCOUNTED.includes(error.code)))) return
      const key = keyOf(call.plugin, call.point.id)
      const failed = error !== undefined
      recent.count(tallies.add(key, call, failed, ms), failed, ms)
      if (!error || !(letDownBy || FORGIVEN.includes(error.code))) judge(key, call, error)
    },
    counters: () => ({
      calls: structuredClone(calls),
      suspendedVersions: [...suspensions.known.values()].filter(({ retryAt }) => retryAt > now()).length,
      droppedLogLines: logs.dropped(),
    }),
    async sweep() {
      for (const part of [suspensions, logs, tallies]) await part.sweep()
    },
    flush: async () => void (await Promise.all([logs.flush(), tallies.flush()])),
    async close() {
      await Promise.all([aborting.drain(), releases.close(), suspensions.close(), logs.close(), tallies.close()])
    },
  }
}
