import { lte } from 'drizzle-orm'
import { type Routine, startRoutine } from '../common/routine.js'
import { discardExpiredDrafts } from '../previews/drafts.js'
import { MINUTE } from '../records/time.js'
import type { Records } from '../records/types.js'
import { applyDueSchedules } from '../releases/schedules.js'
import { previews } from '../store/schema.js'

const TICK_MS = 500

/** Applies schedules when they fall due, and removes expired drafts and previews. */
export function startUpkeep(records: Records): Routine {
  let sweptAt = records.now()
  return startRoutine('records upkeep', TICK_MS, records.log, async () => {
    await applyDueSchedules(records)
    if (records.now() - sweptAt < MINUTE) return
    await discardExpiredDrafts(records)
    await records.store.db.delete(previews).where(lte(previews.expiresAt, records.now()))
    sweptAt = records.now()
  })
}
