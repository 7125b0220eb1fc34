import { isStandinError, StandinError } from '../../common/errors.js'
import { isObject } from '../../common/json.js'
import { type Limits, limitError } from '../../common/limits.js'
import type { Report } from '../../protocol/turn.js'
import { memoryError } from '../errors.js'
import type { Image } from '../messages.js'
import type { Source } from '../taken.js'
import type { Base } from './base.js'
import type { Engine, Supervisor } from './engine.js'
import { claimedException, Stopped } from './failure.js'
import { takeImage } from './image.js'
import type { Intake } from './intake.js'
import type { Outbox } from './outbox.js'
import { runPlatformFunction } from './platform.js'
import type { Handle } from './quickjs.js'
import type { Stopwatch } from './stopwatch.js'

const MiB = 1024 * 1024
/** Most calls end before they allocate this much, and then never pay for a search for cycles. */
const BYTES_BEFORE_GC = 4 * MiB
/** Room for the fields of a report around its value. */
const REPORT_BYTES = 64

export interface Supervision {
  limits: Limits
  stopwatch: Stopwatch
  /** The top level runs before there is any call, so it has no inputs to take and no host to call. */
  intake?: Intake
  /** If this is given, it is filled with the guest's stack at its first use of each source. */
  stacks?: Map<Source, string>
  outbox: Outbox
}

/** Any unknown name counts as storage here. The host refuses it, and a refusal prevents reuse by itself. */
function sourceOf(hostCall: string): Source {
  return hostCall === 'fetch' || hostCall === 'service' ? hostCall : 'storage'
}

/** A guest in an engine, held to its limits. */
export class Guest implements Supervisor {
  readonly engine: Engine
  readonly #base: Base
  readonly #under: Supervision
  #stopping = false

  constructor(engine: Engine, base: Base, supervision: Supervision) {
    this.engine = engine
    this.#base = base
    this.#under = supervision
    const { quickjs } = engine
    const { limits } = supervision
    engine.supervisor = this
    quickjs.qjs_set_memory_limit(Math.min(base.allocatedBytes + limits.memoryBytes, 1024 * MiB))
    quickjs.qjs_set_gc_threshold(quickjs.qjs_get_allocated_size() + Math.min(BYTES_BEFORE_GC, limits.memoryBytes / 8))
  }

  /** Calls one of the guest runtime's steps, and runs the guest until it has nothing left to do. */
  step(name: keyof Base['steps'], ...args: (string | Handle)[]): void {
    const handles = args.map((arg) => (typeof arg === 'string' ? this.engine.newString(arg) : arg))
    this.engine.call(this.#base.steps[name], ...handles)
    this.engine.runJobs()
  }

  /** Throws what the guest threw. */
  report(): Exclude<Report, { state: 'threw' }> {
    const { limits, stopwatch } = this.#under
    const maxBytes = limits.outputBytes + REPORT_BYTES
    const json = this.engine.readString(this.engine.call(this.#base.steps.report), maxBytes + 1)
    stopwatch.check()
    if (json.length * 3 > maxBytes && Buffer.byteLength(json) > maxBytes) {
      throw limitError('outputBytes', limits.outputBytes, "The plugin's output is too large")
    }
    return parseReport(json)
  }

  image(): Image {
    return takeImage(this.engine.memory, this.#base.memory)
  }

  poll(): void {
    try {
      this.#check()
    } catch (error) {
      throw this.#stop(error)
    }
  }

  now(): number {
    this.#use('clock')
    this.poll()
    return Date.now()
  }

  bridge(name: string, first: string, second: string, third: string): string | undefined {
    try {
      const answer = this.#answer(name, first, second, third)
      // The limits are checked last, because what the guest has just taken may have lowered its CPU budget.
      this.#check()
      return answer
    } catch (error) {
      throw this.#stop(error)
    }
  }

  #answer(name: string, first: string, second: string, third: string): string | undefined {
    const { outbox, intake } = this.#under
    if (this.#stopping) return undefined
    if (name === 'take') return intake?.take(first)
    if (name === 'log') return void outbox.log(first, second)
    if (name !== 'hostCall') return runPlatformFunction(name, first, second, third, this.#use)
    if (!intake)
      throw new StandinError('plugin-threw', "A plugin's top level cannot call the host. Do that in a loader.")
    this.#use(sourceOf(first))
    return void outbox.hostCall(first, second)
  }

  readonly #use = (source: Source): void => {
    const { intake, stacks } = this.#under
    if (intake?.use(source)) stacks?.set(source, this.engine.stack())
  }

  #check(): void {
    const { limits, stopwatch } = this.#under
    if (this.#stopping) throw new Error('The guest ran while it was being stopped.')
    stopwatch.check()
    // QuickJS counts what is allocated. This bounds what a guest can waste by leaving holes.
    if (this.engine.memory.length > 2 * limits.memoryBytes + 20 * MiB) throw memoryError(limits)
  }

  #stop(error: unknown): unknown {
    if (this.#stopping || !isStandinError(error)) return error
    this.#stopping = true
    try {
      return new Stopped(error, this.engine.stack())
    } catch {
      // Reading the stack can run a hook of the guest's, which is stopped in its turn.
      return error
    }
  }
}

/** Validates the report, because a plugin can tamper with the runtime that writes it. */
function parseReport(json: string): Exclude<Report, { state: 'threw' }> {
  let report: unknown
  try {
    report = JSON.parse(json)
  } catch {
    report = undefined
  }
  const { state, value, location, wakeAt, thrown } = isObject(report) ? report : ({} as Record<string, unknown>)
  if (state === 'returned') return { state, value }
  if (state === 'waiting') return { state, wakeAt: typeof wakeAt === 'number' ? wakeAt : null }
  if (state === 'navigated' && (location === null || typeof location === 'string')) return { state, location }
  if (state === 'threw') throw claimedException(thrown)
  throw new StandinError('output-invalid', "The plugin's output cannot be read. Has it changed a built-in prototype?")
}
