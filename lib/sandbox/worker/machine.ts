import type { Limits } from '../../common/limits.js'
import { ALARM, type Image, type Phase, type WorkerData } from '../messages.js'
import type { ThreadClock } from '../thread-time.js'
import { type Base, createBase } from './base.js'
import { Engines, type Fit } from './engines.js'
import { Guest, type Supervision } from './guest.js'
import { STACK_TOP } from './quickjs.js'
import { type Stopwatch, startStopwatch } from './stopwatch.js'

/** Checking and rendering output is the host's work, and bounded by the output limits. This is only a backstop. */
const OUTPUT_MS = 5000

/** What all turns of one worker share. */
export class Machine {
  readonly base: Base
  /** The runtime with no plugin. */
  readonly blank: Image
  readonly #engines: Engines
  readonly #clock: ThreadClock
  readonly #alarm: Float64Array

  constructor({ wasm, alarm }: WorkerData, clock: ThreadClock) {
    this.base = createBase(wasm)
    this.blank = { size: STACK_TOP + this.base.memory.length, runs: new Int32Array() }
    this.#engines = new Engines(wasm, this.base)
    this.#clock = clock
    this.#alarm = alarm
  }

  time(phase: Phase, limits: Limits, cpuMs: number, wallMs = Infinity): Stopwatch {
    return startStopwatch(this.#clock, this.#alarm, { phase, limits, cpuMs, wallMs })
  }

  /** Tells the watchdog that the guest has stopped. */
  timeOutput(limits: Limits): void {
    this.time('output', limits, OUTPUT_MS)
  }

  /** Tells the watchdog that the turn is over. */
  rest(): void {
    this.#alarm[ALARM.at] = Infinity
  }

  /** Lends `use` a guest in the state of `image`. */
  run<Value>(image: Image, fit: Fit, under: Supervision, use: (guest: Guest) => Value): Value {
    const engine = this.#engines.take(image, fit.room)
    try {
      const value = use(new Guest(engine, this.base, under))
      fit.note(engine.memory.length)
      return value
    } finally {
      this.#engines.giveBack(engine)
    }
  }
}
