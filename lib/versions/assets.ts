import { and, eq, inArray } from 'drizzle-orm'
import { LRUCache } from 'lru-cache'
import type { Asset } from '../compiler/types.js'
import { SHARED } from '../records/shared.js'
import type { Records } from '../records/types.js'
import { assets } from '../store/schema.js'
import type { Db } from '../store/types.js'

const CACHE_BYTES = 16 * 1024 * 1024
const ENTRY_BYTES = 512

/**
 * Reads the assets of a tenant's own plugins and of shared ones. An asset is named by its content, so a cached one is
 * never out of date.
 */
export function createAssetReader(db: Db): Records['readAsset'] {
  const cache = new LRUCache<string, Asset>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ content }) => content.length + ENTRY_BYTES,
  })
  return async (tenantId, name) => {
    const keyOf = (owner: string): string => JSON.stringify([owner, name])
    const cached = cache.get(keyOf(tenantId)) ?? cache.get(keyOf(SHARED))
    if (cached) return cached
    const found = await db
      .select({ owner: assets.tenantId, contentType: assets.contentType, content: assets.content })
      .from(assets)
      .where(and(inArray(assets.tenantId, [tenantId, SHARED]), eq(assets.name, name)))
      .limit(1)
      .get()
    if (!found) return undefined
    const asset = { name, contentType: found.contentType, content: found.content }
    cache.set(keyOf(found.owner), asset)
    return asset
  }
}
