import { and, count, eq, gt, or } from 'drizzle-orm'
import { contains, mapPage, readPage, total } from '../../store/queries.js'
import { scan } from '../../store/scans.js'
import { documents } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { StoredDocuments } from '../reports.js'
import { LIVE } from './space.js'

export function browseDocuments(db: Db): StoredDocuments {
  const liveOf = (tenantId: string, plugin: string | undefined): ReturnType<typeof and> =>
    and(
      eq(documents.tenantId, tenantId),
      eq(documents.previewId, LIVE),
      plugin === undefined ? undefined : eq(documents.plugin, plugin),
    )

  const collections: StoredDocuments['collections'] = (tenantId, plugin) =>
    scan(tenantId, async () =>
      db
        .select({
          plugin: documents.plugin,
          collection: documents.collection,
          documents: count(),
          bytes: total(documents.bytes),
        })
        .from(documents)
        .where(liveOf(tenantId, plugin))
        .groupBy(documents.plugin, documents.collection)
        .orderBy(documents.plugin, documents.collection),
    )

  const list: StoredDocuments['list'] = async (tenantId, query) => {
    const { plugin, collection, cursor, search } = query
    const wanted = and(
      liveOf(tenantId, plugin),
      eq(documents.collection, collection),
      cursor ? gt(documents.id, cursor) : undefined,
      or(contains(documents.id, search), contains(documents.value, search)),
    )
    const page = await readPage(
      query,
      (rows) => scan(tenantId, async () => db.select().from(documents).where(wanted).orderBy(documents.id).limit(rows)),
      ({ id }) => id,
    )
    return mapPage(page, ({ id, value }) => ({ collection, id, value: JSON.parse(value ?? 'null') }))
  }

  return {
    collections,
    list,
    async *export(tenantId, plugin) {
      for (const { collection } of await collections(tenantId, plugin)) {
        for (let cursor: string | null = ''; cursor !== null; ) {
          const page = await list(tenantId, { plugin, collection, cursor, limit: 200 })
          yield* page.items
          cursor = page.cursor
        }
      }
    },
  }
}
