import { vi } from 'vitest'
import type { Client } from '../../lib/api/client.js'
import type { EventPoint } from '../../lib/points/types.js'
import type { LiveTenant } from '../../lib/records/live.js'
import { openStore, storeLocation } from '../../lib/store/open.js'
import { deliveries } from '../../lib/store/schema.js'
import type { Site } from '../support/server.js'

export function pluginSource(name: string, text = 'Hello', metadata = '') {
  return `import { definePlugin } from 'standin/plugin'
export default definePlugin({ name: '${name}', ${metadata} points: { login: { component: () => <h1>${text}</h1> } } })`
}

export function upload(api: Client, tenant: string, source: string) {
  return api('POST /tenants/{tenant}/plugins', { tenant, query: { filename: 'plugin.tsx' }, body: source })
}

/** Makes a listener called `name` live, and has it log and store each order. Resolves when both can be read. */
export async function takeOrders({ api, server }: Site, tenant: string, name: string, orders: string[]) {
  const listener = `async on({ data, storage, log }) { await storage.collection('orders').put(data.id, data); log('took ' + data.id) }`
  await upload(
    api,
    tenant,
    `export default { name: '${name}', capabilities: ['storage'], points: { 'order.placed': { ${listener} } } }`,
  )
  const body = { plugins: [{ name, grant: ['storage'] }] }
  await api('PUT /tenants/{tenant}/points/{point}', { tenant, point: 'order.placed', body })
  const audience = { tenant: server.lookup.bySlug(tenant) as LiveTenant, visitorKey: null, preview: null }
  const point = server.config.points.find(({ id }) => id === 'order.placed') as EventPoint
  for (const id of orders) {
    await server.runtime.emit(audience, point, { id })
    const logged = async () => (await api('GET /tenants/{tenant}/logs', { tenant, query: { q: `took ${id}` } })).items
    await vi.waitUntil(async () => (await logged()).length, { timeout: 60_000, interval: 100 })
  }
}

/** A real delivery fails for good only after many minutes of retries, so this one is written to the store. */
export async function addFailedDelivery({ server, dataDir, env }: Site, tenant: string, plugin: string) {
  const store = await openStore(
    storeLocation({ dataDir, databaseUrl: (env as { DATABASE_URL?: string }).DATABASE_URL }),
  )
  const event = { eventId: 'event', point: 'order.placed', data: '{"id":"lost"}', plugin, dueAt: Date.now() }
  const failure = { state: 'failed', attempts: 8, errorCode: 'plugin-threw', errorMessage: 'No luck' } as const
  const { id } = await store.db
    .insert(deliveries)
    .values({ tenantId: server.lookup.bySlug(tenant)?.id ?? '', ...event, ...failure })
    .returning()
    .get()
  await store.close()
  return id
}
