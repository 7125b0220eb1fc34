import { Readable } from 'node:stream'
import type { StoredDocuments } from '../../runtime/reports.js'
import { mapPage, readPage } from '../../store/queries.js'
import { scan } from '../../store/scans.js'
import type { activityRoutes } from '../routes/activity.js'
import type { Collection } from '../schemas/activity.js'
import type { Handlers } from '../types.js'
import { offerAs } from './download.js'
import { searching } from './searching.js'

const keyOf = ({ plugin, collection }: Pick<Collection, 'plugin' | 'collection'>): string => `${plugin} ${collection}`

async function* lines(storage: StoredDocuments, tenantId: string, wanted: Collection[]): AsyncGenerator<Uint8Array> {
  const keys = new Set(wanted.map(keyOf))
  for (const plugin of new Set(wanted.map((collection) => collection.plugin))) {
    for await (const document of storage.export(tenantId, plugin)) {
      const line = { plugin, ...document }
      if (keys.has(keyOf(line))) yield Buffer.from(`${JSON.stringify(line)}\n`)
    }
  }
}

export const activityHandlers: Handlers<typeof activityRoutes> = {
  'GET /tenants/{tenant}/logs': ({ tenant, query }, { runtime }) =>
    scan(tenant.id, () => runtime.logs.list(tenant.id, searching(query))),

  'GET /tenants/{tenant}/stats': ({ tenant, query }, { runtime }) =>
    scan(tenant.id, () => runtime.health.stats(tenant.id, query)),

  'GET /tenants/{tenant}/storage': async ({ tenant, query }, { runtime }) => {
    const all = await runtime.storage.collections(tenant.id)
    const rest = all.filter((one) => keyOf(one) > (query.cursor ?? ''))
    return readPage(query, async (rows) => rest.slice(0, rows), keyOf)
  },

  'GET /tenants/{tenant}/storage/export': async ({ tenant, query, reply }, { runtime: { storage } }) => {
    const all = await storage.collections(tenant.id, query.plugin)
    const wanted = all.filter(({ collection }) => collection === (query.collection ?? collection))
    offerAs(reply, `${[tenant.slug, query.plugin, query.collection].filter(Boolean).join('-')}.ndjson`)
    return Readable.toWeb(Readable.from(lines(storage, tenant.id, wanted))) as ReadableStream<Uint8Array>
  },

  'GET /tenants/{tenant}/storage/{name}/{collection}': ({ tenant, params, query }, { runtime }) =>
    runtime.storage.list(tenant.id, { ...searching(query), plugin: params.name, collection: params.collection }),

  'GET /tenants/{tenant}/failed-deliveries': async ({ tenant, query }, { runtime }) => {
    const page = await scan(tenant.id, () => runtime.deliveries.list(tenant.id, { ...query, state: 'failed' }))
    return mapPage(page, (delivery) => ({ ...delivery, error: delivery.error?.message ?? '' }))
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
