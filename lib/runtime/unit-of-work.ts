import { eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { deliveries } from '../store/schema.js'
import type { Store } from '../store/types.js'
import { type Call, failure } from './call.js'
import { enqueue, type Wake } from './events/queue.js'
import type { HostSession } from './host-calls.js'
import type { Run } from './run-guest.js'
import { Turns } from './storage/turns.js'
import { setContended, storageLock, writeDocuments } from './storage/write.js'
import type { Parts } from './types.js'

const MOST_RUNS = 30
const MOST_TRIES = 5
const LONGEST_PAUSE_MS = 250

/** `contended` is a commit too, but another unit of work lost a conflict shortly before. */
type Commit = 'committed' | 'contended' | 'conflict'

/** Stores, all or none, the writes and events of an action or a delivery, unless what it read has changed since. */
async function tryCommit(store: Store, { visit, delivery }: Call, host?: HostSession): Promise<Commit | 'doubtful'> {
  const { id: tenantId, limits } = visit.tenant
  const { storage, emitted = [] } = host ?? {}
  const hasChanges = Boolean(storage?.writes.size || emitted.length)
  if (!hasChanges && !delivery) return 'committed'

  return store.of(tenantId).transaction(storageLock(tenantId), async (tx) => {
    const reads = hasChanges && storage ? await storage.check(tx) : 'current'
    if (storage && reads !== 'current') {
      await setContended(tx, storage.space, true)
      return reads === 'stale' ? 'conflict' : reads
    }
    if (delivery) {
      const removed = await tx.delete(deliveries).where(eq(deliveries.id, delivery.id)).returning({ id: deliveries.id })
      // The lease ran out and another server has finished the delivery. Its writes must not be made twice.
      if (!removed.length) return 'committed'
    }
    await enqueue(tx, emitted, limits)
    if (!storage?.writes.size) return 'committed'
    await writeDocuments(tx, storage.space, storage.writes, limits)
    return (await setContended(tx, storage.space, false)) ? 'contended' : 'committed'
  })
}

async function commit(store: Store, call: Call, host?: HostSession): Promise<Commit> {
  for (let tries = 1; ; tries++) {
    const end = await tryCommit(store, call, host)
    if (end !== 'doubtful') return end
    if (tries === MOST_TRIES || !(await host?.storage?.confirmLists())) return 'conflict'
  }
}

/** Runs actions and deliveries. No lock is held while a guest runs: a conflict is found at the commit. */
export class UnitsOfWork {
  conflicts = 0
  readonly #parts: Parts
  readonly #runGuest: (call: Call) => Promise<Run>
  readonly #wake: Wake
  readonly #turns = new Turns()

  constructor(parts: Parts, runGuest: (call: Call) => Promise<Run>, wake: Wake) {
    this.#parts = parts
    this.#runGuest = runGuest
    this.#wake = wake
  }

  async run(call: Call): Promise<Run> {
    const { visit, plugin, delivery } = call
    // Deliveries are queued separately, in `Lanes`, so that a slow listener holds up no action.
    if (delivery || !plugin.grant.includes('storage')) return this.#runUntilCommitted(call)
    const previewId = plugin.side === 'preview' ? visit.preview?.id : ''
    const passOn = await this.#turns.take(`${visit.tenant.id}/${plugin.name}/${previewId}`, visit.tenant.limits)
    const started = performance.now()
    let contended: boolean | undefined
    try {
      const run = await this.#runUntilCommitted(call)
      contended = run.contended
      return run
    } finally {
      // Without a pause, a busy server would win every conflict and another would never commit.
      if (contended) setTimeout(passOn, Math.min(2 * (performance.now() - started), LONGEST_PAUSE_MS))
      else passOn()
    }
  }

  /** Repeats the run after a conflict, unless it has fetched or called a service. A run that failed is not repeated. */
  async #runUntilCommitted(call: Call): Promise<Run & { contended?: boolean }> {
    for (let runs = 1; ; runs++) {
      const run = await this.#runGuest(call)
      if (run.outcome.type === 'failed') return run
      try {
        const end = await commit(this.#parts.store, call, run.host)
        if (end !== 'conflict') {
          for (const { tenantId, plugin } of run.host?.emitted ?? []) this.#wake(tenantId, plugin)
          return { ...run, contended: end === 'contended' }
        }
        this.conflicts++
        if (run.host?.hadEffect || runs === MOST_RUNS) {
          throw new StandinError('conflict', 'Another call changed what this one had read, so nothing was stored.')
        }
      } catch (error) {
        return { ...run, outcome: failure(this.#parts.log, call, error) }
      }
    }
  }
}
