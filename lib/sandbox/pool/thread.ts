import { Worker } from 'node:worker_threads'
import { messageOf, StandinError } from '../../common/errors.js'
import type { Limits } from '../../common/limits.js'
import { distPath } from '../../common/paths.js'
import { memoryError, overrunError } from '../errors.js'
import { ALARM, PHASES, type Ready, type Turn, type TurnResult, type WorkerData } from '../messages.js'
import { openThreadClock, type ThreadClock } from '../thread-time.js'
import { HeldPrograms } from './held-programs.js'

const RESOURCE_LIMITS = {
  maxYoungGenerationSizeMb: 6,
  maxOldGenerationSizeMb: 256,
  // This is enough for QuickJS to reach its own stack limit first, which gives an error with a place in the source.
  stackSizeMb: 16,
}

interface Running {
  turn: Turn
  resolve(result: TurnResult): void
  reject(error: StandinError): void
}

/**
 * Runs a worker, and replaces it when it ends. It runs one turn at a time, so only the turn at fault is lost with it.
 */
export class Thread {
  replaced = 0
  /** False while a worker starts. */
  ready = false
  readonly #wasm: WebAssembly.Module
  readonly #onReady: () => void
  readonly #programs: HeldPrograms
  #worker: Worker | undefined
  #alarm: Float64Array = new Float64Array()
  #clock: ThreadClock | undefined
  #running: Running | undefined

  constructor(wasm: WebAssembly.Module, cacheBytes: number, onReady: () => void) {
    this.#wasm = wasm
    this.#onReady = onReady
    this.#programs = new HeldPrograms(cacheBytes)
    this.#start()
  }

  get imageBytes(): number {
    return this.#programs.bytes
  }

  holds(programKey: string): boolean {
    return this.#programs.has(programKey)
  }

  /** Rejects when the worker ends first. */
  run(turn: Turn): Promise<TurnResult> {
    const worker = this.#worker ?? this.#start()
    turn.forget = this.#programs.takeDropped()
    return new Promise((resolve, reject) => {
      worker.postMessage(turn, turn.step.type === 'resume' ? [turn.step.image.runs.buffer] : undefined)
      this.#running = { turn, resolve, reject }
    })
  }

  /** The watchdog. Some of QuickJS's own loops never ask whether to stop, and end only with their thread. */
  replaceIfStuck(): void {
    if (!this.#running || !this.#clock) return
    try {
      // The clock is read before the alarm, so that a new alarm which the worker sets in between is not taken as
      // passed.
      if (this.#clock.read().ranMs <= (this.#alarm[ALARM.at] as number)) return
    } catch {
      // The thread has ended, and its `exit` event is on the way.
      return
    }
    const phase = PHASES[this.#alarm[ALARM.phase] as number] ?? 'call'
    this.#replace(overrunError(phase, this.#running.turn.limits))
  }

  async close(error: StandinError): Promise<void> {
    await this.#stop(error)
  }

  #start(): Worker {
    this.ready = false
    this.#alarm = new Float64Array(new SharedArrayBuffer(16)).fill(Infinity)
    const worker = new Worker(distPath('sandbox/worker/main.js'), {
      workerData: { wasm: this.#wasm, alarm: this.#alarm } satisfies WorkerData,
      // The worker gets none of the host's secrets or loaders, and uses React's production build.
      env: { NODE_ENV: 'production' },
      execArgv: [],
      resourceLimits: RESOURCE_LIMITS,
    })
    const whileCurrent =
      <Value>(listener: (value: Value) => void) =>
      (value: Value): void => {
        if (this.#worker === worker) listener(value)
      }
    worker.on('message', whileCurrent(this.#receive))
    worker.on('error', whileCurrent(this.#crashed))
    worker.on('exit', whileCurrent(this.#crashed))
    worker.unref()
    this.#worker = worker
    return worker
  }

  readonly #receive = (message: Ready | TurnResult): void => {
    if ('threadAccount' in message) {
      this.#clock = openThreadClock(message.threadAccount)
      this.ready = true
      this.#onReady()
      return
    }
    const { turn, resolve } = this.#running as Running
    this.#running = undefined
    if (message.programBytes !== undefined) this.#programs.offer(turn.programKey, message.programBytes)
    resolve(message)
  }

  readonly #crashed = (cause: unknown): void => {
    const error = crashError(cause, this.#running?.turn.limits)
    if (this.ready) {
      this.#replace(error)
      return
    }
    // A worker that cannot start is tried again by the next turn, which then gets the reason.
    this.#stop(error)
    this.ready = true
    this.#onReady()
  }

  #replace(error: StandinError): void {
    this.replaced++
    this.#stop(error)
    this.#start()
  }

  #stop(error: StandinError): Promise<number> | undefined {
    const worker = this.#worker
    this.#running?.reject(error)
    this.#clock?.close()
    this.#worker = this.#running = this.#clock = undefined
    this.#programs.clear()
    return worker?.terminate()
  }
}

function crashError(cause: unknown, limits: Limits | undefined): StandinError {
  if (limits && (cause as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') return memoryError(limits)
  return new StandinError('internal', `A sandbox worker ended: ${messageOf(cause)}`, { cause })
}
