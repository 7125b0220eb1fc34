import type { Limits } from '../../common/limits.js'
import { overrunError, wallError } from '../errors.js'
import { ALARM, PHASES, type Phase } from '../messages.js'
import { type ThreadClock, type ThreadTime, TICK_MS } from '../thread-time.js'

/** How far past its budget a guest may run before the watchdog stops waiting and replaces the worker. */
const GRACE_MS = 100
/** For work this short, the time that passed is used and the system's thread clock is not read. */
const BRIEF_MS = 1

export interface Budget {
  phase: Phase
  cpuMs: number
  wallMs: number
  limits: Limits
}

export interface Stopwatch {
  /** Throws when the budget is spent. */
  check(): void
  spentMs(): number
  /** Replaces the budget's CPU time. What has been spent still counts. */
  allow(cpuMs: number): void
}

/** Times one phase of a turn by the thread's own CPU time, so that a busy machine is not held against a guest. */
export function startStopwatch(clock: ThreadClock, alarm: Float64Array, budget: Budget): Stopwatch {
  const before: ThreadTime = clock.read()
  const started = performance.now()
  let allowedMs = budget.cpuMs
  let doubtAt = started + allowedMs
  alarm[ALARM.at] = before.ranMs + allowedMs + GRACE_MS
  alarm[ALARM.phase] = PHASES.indexOf(budget.phase)

  function spentMs(): number {
    const passed = performance.now() - started
    if (passed < BRIEF_MS) return passed
    // Both are upper bounds. The first is exact, unless the whole process or machine was paused.
    const { ranMs, waitedMs } = clock.read()
    return Math.max(0, Math.min(passed - (waitedMs - before.waitedMs), ranMs - before.ranMs + TICK_MS))
  }

  function check(): void {
    const now = performance.now()
    if (now >= doubtAt) {
      const left = allowedMs - spentMs()
      if (left <= 0) throw overrunError(budget.phase, budget.limits)
      doubtAt = now + left
    }
    // A render that is done once is bounded by its CPU time alone, or a busy machine could keep it from ever ending.
    if (now - started > budget.wallMs && allowedMs <= budget.limits.cpuMs) throw wallError(budget.limits)
  }

  function allow(cpuMs: number): void {
    // The watchdog must leave a guest that is already past the new budget the time to be stopped from inside.
    alarm[ALARM.at] = before.ranMs + Math.max(cpuMs, spentMs()) + GRACE_MS
    allowedMs = cpuMs
    doubtAt = started + cpuMs
  }

  return { check, spentMs, allow }
}
