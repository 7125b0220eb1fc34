import { Readable } from 'node:stream'
import { StandinError } from '../../common/errors.js'
import { splitKey } from '../../records/shared.js'
import type { Records } from '../../records/types.js'
import { findPoint, noSuchPoint } from '../../releases/points.js'
import { findPluginKey } from '../../releases/shared/catalog.js'
import type { StoredDocuments } from '../../runtime/reports.js'
import { mapPage, readPage } from '../../store/queries.js'
import { scan } from '../../store/scans.js'
import type { activityRoutes } from '../routes/activity.js'
import type { Collection } from '../schemas/activity.js'
import type { Handlers } from '../types.js'
import { markAsDownload } from './download.js'
import { withSearch } from './search.js'

const keyOf = ({ plugin, collection }: Pick<Collection, 'plugin' | 'collection'>): string => `${plugin} ${collection}`

/** The runtime knows a shared plugin by its key. The API gives the name, with `shared` beside it. */
function withPluginName<Row extends { plugin: string }>(row: Row): Row & { shared?: true } {
  const { name, shared } = splitKey(row.plugin)
  return { ...row, plugin: name, shared }
}

async function withPluginKey<Query extends { plugin?: string }>(
  records: Records,
  tenantId: string,
  query: Query,
): Promise<Query> {
  return query.plugin ? { ...query, plugin: await findPluginKey(records.store.db, tenantId, query.plugin) } : query
}

async function* exportLines(
  storage: StoredDocuments,
  tenantId: string,
  wanted: Collection[],
): AsyncGenerator<Uint8Array> {
  const keys = new Set(wanted.map(keyOf))
  for (const plugin of new Set(wanted.map((collection) => collection.plugin))) {
    for await (const document of storage.export(tenantId, plugin)) {
      const line = { plugin, ...document }
      if (keys.has(keyOf(line))) yield Buffer.from(`${JSON.stringify(withPluginName(line))}\n`)
    }
  }
}

export const activityHandlers: Handlers<typeof activityRoutes> = {
  'GET /tenants/{tenant}/logs': async ({ tenant, query }, { records, runtime }) => {
    const wanted = await withPluginKey(records, tenant.id, withSearch(query))
    const page = await scan(tenant.id, () => runtime.logs.list(tenant.id, wanted))
    return { ...page, items: page.items.map(withPluginName) }
  },

  'GET /tenants/{tenant}/stats': async ({ tenant, query }, { records, runtime }) => {
    const wanted = await withPluginKey(records, tenant.id, query)
    return scan(tenant.id, () => runtime.health.stats(tenant.id, wanted))
  },

  'GET /tenants/{tenant}/points/{point}/reuse': async ({ tenant, params }, { records, runtime }) => {
    const point = findPoint(records.site, params.point)
    if (!point) throw noSuchPoint(records.site, params.point)
    const live = records.lookup.byId(tenant.id)
    if (!live) throw new StandinError('not-found', 'This tenant no longer exists.')
    const { isOn, items } = await runtime.explainReuse(live, point)
    return { isOn, items: items.map(withPluginName) }
  },

  'GET /tenants/{tenant}/storage': async ({ tenant, query }, { runtime }) => {
    const all = await runtime.storage.collections(tenant.id)
    const rest = all.filter((one) => keyOf(one) > (query.cursor ?? ''))
    return mapPage(await readPage(query, async (rows) => rest.slice(0, rows), keyOf), withPluginName)
  },

  'GET /tenants/{tenant}/storage/export': async ({ tenant, query, reply }, { records, runtime: { storage } }) => {
    const all = await storage.collections(tenant.id, (await withPluginKey(records, tenant.id, query)).plugin)
    const wanted = all.filter(({ collection }) => collection === (query.collection ?? collection))
    markAsDownload(reply, `${[tenant.slug, query.plugin, query.collection].filter(Boolean).join('-')}.ndjson`)
    return Readable.toWeb(Readable.from(exportLines(storage, tenant.id, wanted))) as ReadableStream<Uint8Array>
  },

  'GET /tenants/{tenant}/storage/{name}/{collection}': async ({ tenant, params, query }, { records, runtime }) => {
    const wanted = { ...withSearch(query), plugin: params.name, collection: params.collection }
    return runtime.storage.list(tenant.id, await withPluginKey(records, tenant.id, wanted))
  },

  'GET /tenants/{tenant}/failed-deliveries': async ({ tenant, query }, { runtime }) => {
    const page = await scan(tenant.id, () => runtime.deliveries.list(tenant.id, { ...query, state: 'failed' }))
    return mapPage(page, (delivery) => ({ ...withPluginName(delivery), error: delivery.error?.message ?? '' }))
  },

  'POST /tenants/{tenant}/failed-deliveries/replay': async ({ by }, { runtime }) => ({
    replayed: await runtime.deliveries.replay(by.tenantId, undefined, by.actor),
  }),

  'POST /tenants/{tenant}/failed-deliveries/{id}/replay': async ({ by, params }, { runtime }) => {
    await runtime.deliveries.replay(by.tenantId, params.id, by.actor)
  },

  'DELETE /tenants/{tenant}/failed-deliveries/{id}': async ({ by, params }, { runtime }) => {
    await runtime.deliveries.discard(by.tenantId, params.id, by.actor)
  },
}
