import { isStandinError } from '../common/errors.js'
import { SHARED, SHARED_SLUG } from '../records/shared.js'
import type { Records } from '../records/types.js'
import { isStoreBusyOrDown } from '../store/errors.js'
import { createQueues } from '../store/queues.js'
import type { Drop, Owner } from './paths.js'
import { reportRefusal } from './refusals.js'
import { takeFile } from './take.js'

/** Takes dropped files one at a time, and keeps those that may succeed later. No method rejects. */
export interface Intake {
  take(drops: Drop[]): Promise<void>
  /** Tries again the files that lacked their tenant, or met a server that could not take them. */
  retry(): Promise<void>
  forget(path: string): void
  close(): Promise<void>
}

function librariesFirst(a: Drop, b: Drop): number {
  return Number(b.isLibrary) - Number(a.isLibrary) || a.path.localeCompare(b.path, 'en', { numeric: true })
}

export function createIntake(records: Records): Intake {
  const queues = createQueues()
  // These maps are keyed by a file's path. `receipts` holds what `takeFile` last returned for it.
  const receipts = new Map<string, string | undefined>()
  const waiting = new Map<string, Drop>()
  const lackingLibrary = new Map<string, Drop>()
  let closed = false

  async function takeOne(drop: Drop, refusals: Map<string, [Owner, unknown]>): Promise<void> {
    const { path, slug } = drop
    const tenant = slug === SHARED_SLUG ? { id: SHARED, slug, limits: records.limits } : records.lookup.bySlug(slug)
    if (!tenant) {
      if (!waiting.has(path)) records.log.warn({ tenant: slug, file: path }, 'A dropped file waits for its tenant')
      return void waiting.set(path, drop)
    }
    for (const earlier of [waiting, lackingLibrary, refusals]) earlier.delete(path)
    try {
      receipts.set(path, await takeFile(records, tenant, drop, receipts.get(path)))
    } catch (error) {
      if (isStandinError(error, 'import-unresolved')) lackingLibrary.set(path, drop)
      if (isStoreBusyOrDown(error)) waiting.set(path, drop)
      else if ((error as NodeJS.ErrnoException).code !== 'ENOENT') refusals.set(path, [tenant, error])
      return
    }
    if (!drop.isLibrary) return
    for (const other of [...lackingLibrary.values()]) {
      if (other.slug === slug && lackingLibrary.has(other.path)) await takeOne(other, refusals)
    }
  }

  /** Refusals are reported last, since a library further down the list can still undo one. */
  function takeAll(list: () => Iterable<Drop>): Promise<void> {
    return queues('files', async () => {
      const refusals = new Map<string, [Owner, unknown]>()
      for (const drop of [...list()].sort(librariesFirst)) if (!closed) await takeOne(drop, refusals)
      for (const [path, [tenant, error]] of refusals) await reportRefusal(records, tenant, path, error)
    })
  }

  return {
    take: (drops) => takeAll(() => drops),
    retry: () => takeAll(() => waiting.values()),
    forget(path) {
      for (const known of [receipts, waiting, lackingLibrary]) known.delete(path)
    },
    close() {
      closed = true
      return takeAll(() => [])
    },
  }
}
