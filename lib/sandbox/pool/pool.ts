import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { StandinError } from '../../common/errors.js'
import type { Step, TurnResult } from '../messages.js'
import type { GuestJob, Sandbox } from '../types.js'
import { Programs } from './programs.js'
import { Scheduler } from './scheduler.js'
import { Thread } from './thread.js'

const WATCH_EVERY_MS = 25
/** A call may wait for its first turn as long as it may run, and at least this long: a worker needs time to start. */
const LEAST_WAIT_MS = 3000
const PATIENT_WAIT_MS = 60_000
/** A call that passes one of these limits has held a worker for long, which puts its tenant in the slow lane. */
const OVERRUNS = ['cpuMs', 'initCpuMs', 'memoryBytes']

/** The share of the cache that holds serialised programs. The rest is for the workers' images. */
const PROGRAMS_SHARE = 1 / 3

let wasm: WebAssembly.Module | undefined

/** All workers share one module, and with it the machine code that V8 makes of it. */
function compileEngine(): WebAssembly.Module {
  wasm ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('quickjs-wasi/quickjs.wasm')))
  return wasm
}

/** When a call's wall time ends. It starts with the call's first turn, not while the call is queued. */
export interface Deadline {
  at?: number
}

/** Runs turns on workers, loading programs where they are missing. */
export class Pool {
  readonly #threads: Thread[]
  readonly #scheduler: Scheduler<Thread>
  readonly #programs: Programs
  #turns = 0
  #watch: NodeJS.Timeout | undefined
  #closed: StandinError | undefined

  constructor(workers: number, imageCacheBytes: number) {
    const part = (share: number): number => Math.max(1, Math.floor(imageCacheBytes * share))
    const cacheBytes = part((1 - PROGRAMS_SHARE) / workers)
    this.#programs = new Programs(part(PROGRAMS_SHARE))
    const onReady = (): void => this.#scheduler.dispatch()
    this.#threads = Array.from({ length: workers }, () => new Thread(compileEngine(), cacheBytes, onReady))
    this.#scheduler = new Scheduler(this.#threads)
  }

  /** Rejects with a `StandinError` when the turn could not be run, or took its worker with it. */
  async run(job: GuestJob, step: Step, deadline: Deadline = {}): Promise<TurnResult> {
    const { tenantId, limits } = job
    // Tenants do not share their own programs, because a quick first call would reveal that another has the same file.
    const programKey = `${job.program.shared ? '' : tenantId} ${job.program.id}`
    const wallLeftMs = deadline.at === undefined ? limits.wallMs : deadline.at - performance.now()
    this.#turns++
    // Workers do not keep the process alive. This timer does, for as long as there is work.
    this.#watch ??= setInterval(() => this.#watchWorkers(), WATCH_EVERY_MS)
    try {
      const { thread, program } = await this.#acquire(job, step, programKey, deadline)
      let overran = false
      try {
        if (this.#closed) throw this.#closed
        deadline.at ??= performance.now() + limits.wallMs
        const result = await thread.run({
          step,
          programKey,
          program,
          limits,
          wallLeftMs: job.patient ? Infinity : deadline.at - performance.now(),
        })
        // A program that is not kept runs its top level again for each turn, outside the budget of a call.
        const isUnkept = step.type !== 'describe' && result.programBytes !== undefined && !thread.holds(programKey)
        overran = isUnkept || (result.end.type === 'failed' && OVERRUNS.includes(result.end.failure.limit ?? ''))
        return result
      } catch (error) {
        overran = true
        throw error
      } finally {
        this.#scheduler.release(thread, tenantId, overran)
      }
    } finally {
      this.#turns--
      if (job.patient) deadline.at = performance.now() + wallLeftMs
    }
  }

  stats(): ReturnType<Sandbox['stats']> {
    const sum = (count: (thread: Thread) => number): number => this.#threads.reduce((all, one) => all + count(one), 0)
    return {
      workers: this.#threads.length,
      replacedWorkers: sum((thread) => thread.replaced),
      queued: this.#scheduler.queued,
      imageBytes: this.#programs.bytes + sum((thread) => thread.imageBytes),
    }
  }

  async close(): Promise<void> {
    const closed = new StandinError('overloaded', 'The sandbox has been closed.')
    this.#closed = closed
    this.#scheduler.rejectAll(closed)
    await Promise.all(this.#threads.map((thread) => thread.close(closed)))
  }

  /** Acquires a thread, and gives the program too unless the thread has it. No thread is held while a program loads. */
  async #acquire(
    job: GuestJob,
    step: Step,
    key: string,
    deadline: Deadline,
  ): Promise<{ thread: Thread; program?: Uint8Array }> {
    const { tenantId, limits } = job
    const waitMs = deadline.at ? deadline.at - performance.now() : Math.max(limits.wallMs, LEAST_WAIT_MS)
    const maxWaitMs = job.patient ? Math.max(waitMs, PATIENT_WAIT_MS) : waitMs
    const queue = (begun: boolean, prefers: (thread: Thread) => boolean): Promise<Thread> =>
      this.#closed
        ? Promise.reject(this.#closed)
        : this.#scheduler.acquire({ tenantId, queuedCalls: limits.queuedCalls, maxWaitMs, begun, prefers })
    const has = (thread: Thread): boolean => step.type !== 'describe' && thread.holds(key)

    const offered = await queue(step.type === 'resume', has)
    const kept = this.#programs.get(key)
    if (has(offered)) return { thread: offered }
    if (kept) return { thread: offered, program: kept }
    this.#scheduler.release(offered, tenantId, false)
    const program = await this.#programs.load(key, job, maxWaitMs)
    const thread = await queue(step.type === 'resume', has)
    return { thread, program: has(thread) ? undefined : program }
  }

  #watchWorkers(): void {
    for (const thread of this.#threads) thread.replaceIfStuck()
    this.#scheduler.tick()
    if (this.#turns) return
    clearInterval(this.#watch)
    this.#watch = undefined
  }
}
