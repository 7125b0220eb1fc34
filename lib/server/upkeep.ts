import { lte } from 'drizzle-orm'
import { type Routine, startRoutine } from '../common/routine.js'
import { discardExpiredDrafts } from '../previews/drafts.js'
import { MINUTE } from '../records/time.js'
import type { Catalog } from '../records/types.js'
import { applyDueSchedules } from '../releases/schedules.js'
import { previews } from '../store/schema.js'

const TICK_MS = 500

/** Does what falls due with time. */
export function startUpkeep(catalog: Catalog): Routine {
  let sweptAt = catalog.now()
  return startRoutine('catalog upkeep', TICK_MS, catalog.log, async () => {
    await applyDueSchedules(catalog)
    if (catalog.now() - sweptAt < MINUTE) return
    await discardExpiredDrafts(catalog)
    await catalog.store.db.delete(previews).where(lte(previews.expiresAt, catalog.now()))
    sweptAt = catalog.now()
  })
}
