import { deserialize, serialize } from 'node:v8'
import { LRUCache } from 'lru-cache'
import { FairCache } from '../../common/fair-cache.js'
import type { LivePlugin } from '../../records/live.js'
import { encodeInputs, isTimeBound, obstacleOf, onceCpuMs, type Taken, visitorInputs } from '../../sandbox/taken.js'
import type { GuestResult } from '../../sandbox/types.js'
import type { Call, CallResult, Validity } from '../call.js'
import { keyOf } from '../health/place.js'
import { checkedResult, inputOf, type Run, type RunOptions } from '../run-guest.js'
import { LIVE } from '../storage/space.js'
import { StorageWatches, type Watch } from '../storage/watches.js'
import type { Parts } from '../types.js'
import { CpuAllowance } from './cpu-allowance.js'
import { History } from './history.js'
import { commonKeyOf, keysOf, nextIds } from './keys.js'

const DEFAULT_BYTES = 16 * 1024 * 1024
const MOST_HISTORIES = 20_000
/** A call may wait twice: for a render that turns out to be another visitor's, and then for one like its own. */
const MOST_WAITS = 2
/** What a kept render takes beside its serialised result. */
const RECORD_BYTES = 512

interface Kept {
  validity: Validity
  /** A serialised `GuestResult`. That has an exact size, lies outside the heap, and gives each request its own copy. */
  result: Uint8Array
}

/** A render under way, for which calls with the same key wait. */
interface Flight {
  ended: Promise<void>
  end(): void
  isAwaited: boolean
}

/** One call, with what is derived from it. */
interface Lookup extends Required<Pick<RunOptions, 'input' | 'inputs'>> {
  call: Call
  commonKey: string
  history: History
  keyFor(names: string[]): string
}

const followsPost = ({ result, refusal }: Call): boolean => result !== undefined || refusal !== undefined

/** Answers a render from an earlier one that read the same inputs with the same values, or else runs its guest. */
export class Renders {
  reused = 0
  readonly #parts: Parts
  readonly #runGuest: (call: Call, options: RunOptions) => Promise<Run>
  readonly #cache: FairCache<Kept>
  readonly #watches: StorageWatches
  readonly #allowance: CpuAllowance
  readonly #histories = new LRUCache<string, History>({ max: MOST_HISTORIES, memoMethod: () => new History() })
  readonly #lastTaken = new WeakMap<LivePlugin, Taken>()
  readonly #flights = new Map<string, Flight>()

  constructor(parts: Parts, runGuest: (call: Call, options: RunOptions) => Promise<Run>) {
    this.#parts = parts
    this.#runGuest = runGuest
    this.#cache = new FairCache((parts.config().reuse || undefined)?.bytes ?? DEFAULT_BYTES)
    this.#watches = new StorageWatches(parts.store)
    this.#allowance = new CpuAllowance(parts.now)
  }

  get bytes(): number {
    return this.#cache.bytes
  }

  /** What the plugin's last render on this server read. It is forgotten when the plugin's activation changes. */
  lastTaken(plugin: LivePlugin): Taken | undefined {
    return this.#lastTaken.get(plugin)
  }

  async run(call: Call): Promise<CallResult> {
    const input = { ...inputOf(call), ids: nextIds(call) }
    if (this.#parts.config().reuse === false) return this.#runGuest(call, { input })

    const inputs = encodeInputs(input)
    const commonKey = commonKeyOf(call)
    const history = this.#histories.memo(`${call.visit.tenant.id} ${keyOf(call.plugin, call.point.id)}`)
    const lookup = { call, input, inputs, commonKey, history, keyFor: keysOf(commonKey, call, inputs) }
    for (let waits = 0; ; waits++) {
      const kept = this.#find(lookup)
      if (kept && (!kept.validity.watch || (await this.confirm(kept.validity)))) {
        this.reused++
        history.noteReuse()
        this.#lastTaken.set(call.plugin, kept.validity.taken)
        const result: GuestResult = deserialize(kept.result)
        return { ...checkedResult(this.#parts, call, result), validity: kept.validity }
      }
      if (!history.isWorthWaiting) return this.#render(lookup)
      const key = lookup.keyFor(history.names)
      const flight = this.#flights.get(key)
      if (!flight) return this.#render(lookup, this.#startFlight(key))
      if (waits === MOST_WAITS) return this.#render(lookup)
      flight.isAwaited = true
      await flight.ended
    }
  }

  /** Whether a render is still valid, as far as this server knows without asking the store. */
  isCurrent({ expiresAt, watch }: Validity): boolean {
    return (expiresAt === undefined || this.#parts.now() < expiresAt) && (watch?.isCurrent ?? true)
  }

  /** Like `isCurrent`, but asks the store if the render read storage. Never rejects. */
  async confirm(validity: Validity): Promise<boolean> {
    return this.isCurrent(validity) && (!validity.watch || this.#watches.confirm(validity.watch))
  }

  close(): void {
    this.#watches.close()
  }

  #find({ call, history, keyFor }: Lookup): Kept | undefined {
    const tenantId = call.visit.tenant.id
    for (const names of history.lists) {
      const key = keyFor(names)
      const kept = this.#cache.get(tenantId, key)
      if (kept && this.isCurrent(kept.validity)) return kept
      if (kept) this.#cache.delete(tenantId, key)
    }
    return undefined
  }

  #startFlight(key: string): Flight {
    let resolve: () => void
    const flight: Flight = {
      isAwaited: false,
      ended: new Promise((given) => {
        resolve = given
      }),
      end: () => {
        if (this.#flights.get(key) === flight) this.#flights.delete(key)
        resolve()
      },
    }
    this.#flights.set(key, flight)
    return flight
  }

  async #render(lookup: Lookup, flight?: Flight): Promise<CallResult> {
    const { call, input, inputs, commonKey, history } = lookup
    const { id: tenantId, limits } = call.visit.tenant
    const seconds = call.plugin.manifest.points[call.point.id]?.reuseSeconds
    const hasSeconds = seconds !== undefined
    const started = this.#parts.now()
    const isGranted = this.#allowance.grant(tenantId, commonKey, limits)
    let watch: Watch | undefined
    let cpuMs = 0
    let isKept = false
    try {
      const run = await this.#runGuest(call, {
        input,
        inputs,
        once: isGranted ? { hasSeconds } : undefined,
        onHostCall(name) {
          if (name !== 'service' && (name !== 'fetch' || hasSeconds)) return
          // This render cannot be reused and may take long, so the calls that wait for it are released.
          history.isWorthWaiting = false
          flight?.end()
        },
        beforeStorage: async (space) => {
          if (watch || space.previewId !== LIVE) return
          const opened = await this.#watches.open(space)
          watch ??= opened
        },
      })
      const { taken, unchecked, logs } = run
      // A worker that the watchdog replaced reports no time, so the whole budget is charged.
      const isLost = unchecked.type === 'failed' && unchecked.error.limit === 'cpuMs' && !run.cpuMs
      cpuMs = isLost ? onceCpuMs(limits) : run.cpuMs
      const hasFailed = run.outcome.type === 'failed'
      if (!hasFailed) this.#lastTaken.set(call.plugin, taken)
      const readStorage = taken.sources.includes('storage')
      history.isWorthWaiting = !hasFailed && !obstacleOf(taken, hasSeconds) && (!readStorage || watch !== undefined)
      if (!history.isWorthWaiting) return run

      const validity = { taken, watch, expiresAt: seconds && isTimeBound(taken) ? started + seconds * 1000 : undefined }
      isKept = this.#keep(lookup, validity, { outcome: unchecked, logs }, flight?.isAwaited ?? false)
      return { ...run, validity }
    } finally {
      if (isGranted) this.#allowance.settle(tenantId, commonKey, cpuMs - limits.cpuMs, isKept)
      flight?.end()
    }
  }

  #keep({ call, history, keyFor }: Lookup, validity: Validity, given: GuestResult, isAwaited: boolean): boolean {
    const tenantId = call.visit.tenant.id
    const names = validity.taken.inputs.toSorted()
    const key = keyFor(names)
    history.noteReusable(names)
    const repeats = isAwaited || !(visitorInputs(validity.taken).length || followsPost(call))
    if (!repeats && history.isRarelyReused && !this.#cache.note(tenantId, key)) return false
    // The bytes are copied, because the serialiser's own buffer is larger than its content.
    const result = new Uint8Array(serialize(given))
    return this.#cache.set(tenantId, key, { validity, result }, result.length + RECORD_BYTES, repeats)
  }
}
