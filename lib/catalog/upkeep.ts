import { lte } from 'drizzle-orm'
import { isStandinError, messageOf } from '../common/errors.js'
import { previews } from '../store/schema.js'
import { applyDueSchedules } from './activations/schedules.js'
import { discardExpiredDrafts } from './previews/drafts.js'
import { repeat } from './repeat.js'
import { MINUTE } from './time.js'
import type { Catalog } from './types.js'

const TICK_MS = 500

async function sweep(catalog: Catalog): Promise<void> {
  const { db } = catalog.store
  await discardExpiredDrafts(catalog)
  await db.delete(previews).where(lte(previews.expiresAt, catalog.now()))
}

/** Does what falls due with time. Returns the function that stops it. */
export function startUpkeep(catalog: Catalog): () => Promise<void> {
  let sweptAt = catalog.now()
  return repeat(TICK_MS, async () => {
    try {
      await applyDueSchedules(catalog)
      if (catalog.now() - sweptAt < MINUTE) return
      sweptAt = catalog.now()
      await sweep(catalog)
    } catch (error) {
      // The store reports an outage once, by itself.
      if (!isStandinError(error, 'store-unavailable')) catalog.log.error({ error: messageOf(error) }, 'Upkeep failed')
    }
  })
}
