import { eq } from 'drizzle-orm'
import { LRUCache } from 'lru-cache'
import type { LiveTenant } from '../records/live.js'
import type { Records } from '../records/types.js'
import { media } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { isMediaFile } from './library.js'
import { MEDIA_NAME, type MediaFile } from './read-file.js'

const CACHE_BYTES = 24 * 1024 * 1024
const ENTRY_BYTES = 512

/** Where tenants share an origin, no tenant is given, and the file is found in any tenant that is not suspended. */
export type MediaReader = (tenant: LiveTenant | undefined, name: string) => Promise<MediaFile | undefined>

export function readMedia(db: Db, tenantId: string, name: string): Promise<MediaFile | undefined> {
  const columns = { name: media.name, contentType: media.contentType, content: media.content }
  return db.select(columns).from(media).where(isMediaFile(tenantId, name)).get()
}

/**
 * Reads files for visitors. The database is asked each time whether the tenant still has the file, so a deletion counts
 * at once on every server. Only the content is kept in memory, and requests that come together share one read of it.
 */
export function createMediaReader(records: Records): MediaReader {
  const cache = new LRUCache<string, MediaFile, string>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ content }) => content.length + ENTRY_BYTES,
    ignoreFetchAbort: true,
    fetchMethod: (key, _stale, { context: tenantId }) =>
      readMedia(records.store.of(tenantId).db, tenantId, key.slice(tenantId.length + 1)),
  })
  return async (tenant, name) => {
    if (!MEDIA_NAME.test(name)) return undefined
    const { db } = tenant ? records.store.of(tenant.id) : records.store
    const where = tenant ? isMediaFile(tenant.id, name) : eq(media.name, name)
    const holders = await db.select({ id: media.tenantId }).from(media).where(where).limit(100)
    const holder = holders.find(({ id }) => records.lookup.byId(id)?.suspended === false)
    return holder && cache.fetch(`${holder.id}/${name}`, { context: holder.id })
  }
}
