import { LRUCache } from 'lru-cache'

const REMEMBERED_SOURCES = 20
const FEWEST_FAILING = 5
const FAILURE_COUNTS_MS = 3_600_000
const SUCCEEDED = Number.NEGATIVE_INFINITY

/**
 * Decides whether a version keeps failing. Each of the latest sources has one voice, that of its last call, so no
 * number of calls from one visitor adds up to a verdict.
 */
export class Witnesses {
  /** By version, point and side: for each source, when its last call failed. */
  readonly #heard = new LRUCache<string, Map<string, number>>({ max: 20_000 })

  success(key: string, source: string): void {
    this.#hear(key, source, SUCCEEDED)
  }

  /** True when enough sources, and most of them, have met a failure. The count then starts afresh. */
  failure(key: string, source: string, now: number): boolean {
    const sources = this.#hear(key, source, now)
    const failing = [...sources.values()].filter((at) => now - at < FAILURE_COUNTS_MS).length
    const keepsFailing = failing >= FEWEST_FAILING && failing > sources.size / 2
    if (keepsFailing) this.forget(key)
    return keepsFailing
  }

  forget(key: string): void {
    this.#heard.delete(key)
  }

  #hear(key: string, source: string, failedAt: number): Map<string, number> {
    let sources = this.#heard.get(key)
    if (!sources) {
      sources = new Map()
      this.#heard.set(key, sources)
    }
    sources.delete(source)
    sources.set(source, failedAt)
    if (sources.size > REMEMBERED_SOURCES) sources.delete(sources.keys().next().value ?? source)
    return sources
  }
}
