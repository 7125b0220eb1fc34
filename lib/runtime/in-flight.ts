import { setTimeout as sleep } from 'node:timers/promises'

/** A shutdown waits no longer than this, because the host's own code may never finish. */
const DRAIN_TIMEOUT_MS = 10_000

/** Work that a shutdown waits for. */
export class InFlight {
  readonly #pending = new Set<Promise<unknown>>()

  add<Result>(work: Promise<Result>): Promise<Result> {
    this.#pending.add(work)
    const forget = (): unknown => this.#pending.delete(work)
    work.then(forget, forget)
    return work
  }

  async drain(): Promise<void> {
    const drained = new AbortController()
    const impatient = sleep(DRAIN_TIMEOUT_MS, true, { signal: drained.signal }).catch(() => true)
    while (this.#pending.size) {
      if ((await Promise.race([Promise.allSettled(this.#pending), impatient])) === true) break
    }
    drained.abort()
  }
}
