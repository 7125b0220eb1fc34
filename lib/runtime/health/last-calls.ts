import { HOUR } from '../../records/time.js'

const MOST_CALLERS = 20
const SUCCEEDED = Number.NEGATIVE_INFINITY

/** How the last call went for each of the latest callers, which are sources or tenants. */
export class LastCalls {
  /** By caller, when its last call failed. The latest caller comes last. */
  readonly #failedAt = new Map<string, number>()

  get callers(): number {
    return this.#failedAt.size
  }

  /** Leave out `failedAt` for a call that succeeded. */
  note(caller: string, failedAt = SUCCEEDED): void {
    this.#failedAt.delete(caller)
    this.#failedAt.set(caller, failedAt)
    const [oldest = caller] = this.#failedAt.keys()
    if (this.callers > MOST_CALLERS) this.#failedAt.delete(oldest)
  }

  /** Counts the callers whose last call failed, less than an hour ago. */
  countFailing(now: number): number {
    return [...this.#failedAt.values()].filter((at) => now - at < HOUR).length
  }
}
