import { LRUCache } from 'lru-cache'
import { StandinError } from '../common/errors.js'
import { findThreadAccount, openThreadClock, type ThreadClock, TICK_MS } from '../sandbox/thread-time.js'

/** Slow checks may take this share of the main thread for one tenant, after a burst of this length. */
const SHARE = 0.05
const BURST_MS = 500

/** By tenant, the time at which its share will have covered its slow checks so far. */
const paidAt = new LRUCache<string, number>({ max: 10_000 })
let clock: ThreadClock | undefined

/**
 * Runs a check of a tenant's own schemas. `withinBudget` bounds one such check, but anyone with a preview link can ask
 * for one check after another, and each stops the host's pages while it runs. Throws `throttled` while the tenant's
 * slow checks have used up its share. A check of ordinary speed is not counted.
 */
export function withinRation<Result>(tenantId: string, check: () => Result): Result {
  const now = performance.now()
  const due = Math.max(paidAt.get(tenantId) ?? 0, now)
  if ((due - now) * SHARE > BURST_MS) {
    const message =
      'The settings of this tenant\'s plugins take too long to check. Simplify their "pattern", and try again.'
    throw new StandinError('throttled', message)
  }
  clock ??= openThreadClock(findThreadAccount())
  const before = clock.read().ranMs
  try {
    return check()
  } finally {
    const ranMs = Math.min(clock.read().ranMs - before, performance.now() - now)
    if (ranMs > TICK_MS) paidAt.set(tenantId, due + ranMs / SHARE)
  }
}
