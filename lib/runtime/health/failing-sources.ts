import { LRUCache } from 'lru-cache'
import { LastCalls } from './last-calls.js'

const FEWEST_FAILING = 5

/**
 * Decides whether a version keeps failing. Of each of the latest sources only the last call counts, so one visitor
 * cannot get a version suspended with any number of calls.
 */
export class FailingSources {
  /** The key names a version, a point and a side. */
  readonly #byKey = new LRUCache<string, LastCalls>({ max: 20_000, memoMethod: () => new LastCalls() })

  success(key: string, source: string): void {
    this.#byKey.memo(key).note(source)
  }

  /** Gives true when enough sources, and most of them, have met a failure. The count then starts afresh. */
  failure(key: string, source: string, now: number): boolean {
    const sources = this.#byKey.memo(key)
    sources.note(source, now)
    const failing = sources.countFailing(now)
    const keepsFailing = failing >= FEWEST_FAILING && failing > sources.callers / 2
    if (keepsFailing) this.forget(key)
    return keepsFailing
  }

  forget(key: string): void {
    this.#byKey.delete(key)
  }
}
