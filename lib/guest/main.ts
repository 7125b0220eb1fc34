/** The guest runtime's entry. The worker calls one of the steps, runs the promise jobs, and then calls `report`. */
import type { Report, Resume, Start } from '../protocol/turn.js'
import { parse, stringify } from './bridge.js'
import { installGlobals } from './globals.js'
import { pendingHostCalls, settleHostCall } from './host-calls.js'
import { log } from './log.js'
import { describeDefinition, type Program, runOperation, runTopLevel } from './plugin.js'
import { reportThrown } from './thrown.js'
import { forgetSeed } from './web/random.js'
import { clearTimers, fireTimers, nextTimer } from './web/timers.js'

installGlobals()

let ending: Report | undefined
let rendering = false

async function follow(work: () => unknown): Promise<void> {
  ending = undefined
  try {
    const value = await work()
    ending ??= { state: 'returned', value }
  } catch (error) {
    ending ??= reportThrown(error)
  }
}

/** A write that the plugin did not await still completes. A page does not wait for a fetch that it has given up on. */
function hasWorkLeft(): boolean {
  return pendingHostCalls().some((name) => !rendering || name !== 'fetch')
}

export function load(program: Program): void {
  follow(() => runTopLevel(program))
}

/** Ends the top level. What follows is the state that every call starts from. */
export function seal(): void {
  clearTimers()
  forgetSeed()
}

export function describe(): void {
  follow(describeDefinition)
}

export function start(json: string): void {
  const call: Start = parse(json)
  rendering = call.operation === 'render'
  follow(() => runOperation(call))
}

export function resume(json: string): void {
  const { answers, now }: Resume = parse(json)
  for (const answer of answers) {
    if (ending && answer.error) log.error('A call that was not awaited failed:', answer.error.message)
    settleHostCall(answer)
  }
  try {
    fireTimers(now)
  } catch (error) {
    ending = reportThrown(error)
  }
}

export function report(): string {
  if (!ending || (ending.state !== 'threw' && hasWorkLeft())) {
    return stringify({ state: 'waiting', wakeAt: nextTimer() } satisfies Report)
  }
  try {
    return stringify(ending)
  } catch (error) {
    return stringify(reportThrown(error, true))
  }
}
