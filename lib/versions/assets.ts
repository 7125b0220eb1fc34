import { and, eq } from 'drizzle-orm'
import { LRUCache } from 'lru-cache'
import type { Asset } from '../compiler/types.js'
import type { Records } from '../records/types.js'
import { assets } from '../store/schema.js'
import type { Db } from '../store/types.js'

const CACHE_BYTES = 16 * 1024 * 1024
const ENTRY_BYTES = 512

/** An asset is named by its content, so a cached one is never out of date. */
export function createAssetReader(db: Db): Records['readAsset'] {
  const cache = new LRUCache<string, Asset>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ content }) => content.length + ENTRY_BYTES,
  })
  return async (tenantId, name) => {
    const key = JSON.stringify([tenantId, name])
    const asset =
      cache.get(key) ??
      (await db
        .select({ name: assets.name, contentType: assets.contentType, content: assets.content })
        .from(assets)
        .where(and(eq(assets.tenantId, tenantId), eq(assets.name, name)))
        .limit(1)
        .get())
    if (asset) cache.set(key, asset)
    return asset
  }
}
