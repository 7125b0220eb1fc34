import { LRUCache } from 'lru-cache'
import type { Limits } from '../../common/limits.js'
import { onceCpuMs } from '../../sandbox/taken.js'

/**
 * The time that a tenant's renders take beyond `cpuMs` is limited to this share of one worker, after a burst of this
 * many full budgets.
 */
const SHARE = 0.05
const BURST = 4
/** How long an entry goes without the larger budget after it spent some for a render that served nobody else. */
const WASTED_PAUSE_MS = 5 * 60_000
const MOST_KNOWN = 10_000

/**
 * Rations the larger CPU budget of a render that is done once for all visitors. Otherwise a plugin could spend it on
 * every request, by failing at the end, by reading the visitor at the last moment, or by having its storage change all
 * the time.
 */
export class CpuAllowance {
  readonly #now: () => number
  /** By tenant, the time at which its share will have covered what it has spent so far. */
  readonly #paidAt = new LRUCache<string, number>({ max: MOST_KNOWN })
  /** By the `commonKeyOf` an entry, the time until which it goes without the larger budget. */
  readonly #pausedUntil = new LRUCache<string, number>({ max: MOST_KNOWN })
  readonly #granted = new Set<string>()

  constructor(now: () => number) {
    this.#now = now
  }

  /** Whether this call gets the larger budget. An entry has it for one call at a time, until `settle`. */
  grant(tenantId: string, commonKey: string, limits: Limits): boolean {
    const now = this.#now()
    const owedMs = ((this.#paidAt.get(tenantId) ?? now) - now) * SHARE
    if (owedMs > (BURST - 1) * onceCpuMs(limits) || (this.#pausedUntil.get(commonKey) ?? 0) > now) return false
    return !this.#granted.has(commonKey) && !!this.#granted.add(commonKey)
  }

  /** `extraMs` is the CPU time that the call took beyond `cpuMs`. */
  settle(tenantId: string, commonKey: string, extraMs: number, wasKept: boolean): void {
    this.#granted.delete(commonKey)
    if (extraMs <= 0) return
    const now = this.#now()
    this.#paidAt.set(tenantId, Math.max(this.#paidAt.get(tenantId) ?? 0, now) + extraMs / SHARE)
    if (!wasKept) this.#pausedUntil.set(commonKey, now + WASTED_PAUSE_MS)
  }
}
