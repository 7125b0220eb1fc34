import { afterAll, afterEach, expect, it } from 'vitest'
import { writeAudit } from '../../lib/records/audit.js'
import { DAY } from '../../lib/records/time.js'
import { openStore, storeLocation } from '../../lib/store/open.js'
import { inBatches } from '../../lib/store/queries.js'
import { audit, throttles } from '../../lib/store/schema.js'
import { serve } from '../support/server.js'
import { pluginSource, upload } from './fixtures.js'

const site = await serve()
const store = await openStore(storeLocation({ dataDir: site.dataDir }))
const tenant = 'acme'
const { id: tenantId } = await site.api('POST /tenants', { body: { slug: tenant, name: 'Acme' } })
const admin = await site.addMember(tenant, 'ann@x.test', 'admin')
await upload(admin, tenant, pluginSource('hello', 'Hi', "settings: { text: { type: 'string' } },"))
afterAll(() => store.close().then(site.close))
afterEach(() => limit({}))

const point = { tenant, point: 'login' }
const limit = (overrides: object) => site.api('PUT /tenants/{tenant}/limits', { tenant, body: { overrides } })
const newest = async () => (await admin('GET /tenants/{tenant}/audit', { tenant })).items[0]
const activate = (text: string, client = admin) =>
  client('PUT /tenants/{tenant}/points/{point}', {
    ...point,
    body: { plugins: [{ name: 'hello', settings: { text } }] },
  })

it('keeps small settings, the hash of large ones, and the start of any other long entry', async () => {
  await activate('small')
  expect((await newest())?.details).toMatchObject({ plugins: [{ settings: { text: 'small' } }] })
  await activate('x'.repeat(60_000))
  expect((await newest())?.details).toMatchObject({ plugins: [{ name: 'hello', settingsHash: expect.any(String) }] })
  await writeAudit(store.db, { tenantId, actor: 'a', action: 'b', subject: 'c', details: { long: '"'.repeat(9000) } })
  const stored = JSON.stringify((await newest())?.details)
  expect(stored).toContain('long')
  expect(stored.length).toBeLessThanOrEqual(4096)
})

it("refuses a member's changes past changesPerDay, but no rollback and no platform admin", async () => {
  await activate('one')
  await activate('two')
  await limit({ changesPerDay: 3 })
  await expect(activate('three')).rejects.toMatchObject({ code: 'throttled', limit: 'changesPerDay' })
  await admin('POST /tenants/{tenant}/points/{point}/rollback', { ...point, body: {} })
  expect((await newest())?.action).toBe('point.rollback')
  await activate('four', site.api as typeof admin)
})

it("counts the changes to one's own account", async () => {
  await admin('PATCH /account', { body: { name: 'Ann' } })
  await store.db.update(throttles).set({ count: 500 })
  await expect(admin('PATCH /account', { body: { name: 'Anne' } })).rejects.toMatchObject({ code: 'throttled' })
})

it('drops an entry only when it is both old and far from the newest', async () => {
  const entry = (id: string, days: number) => ({
    id,
    tenantId,
    actor: 'a',
    action: 'b',
    subject: id,
    at: Date.now() - days * DAY,
  })
  const left = async () =>
    (await admin('GET /tenants/{tenant}/audit', { tenant, query: { q: '!' } })).items.map(({ id }) => id)
  await store.db.insert(audit).values([entry('!1', 91), entry('!2', 89)])
  await activate('before the flood')
  expect(await left()).toEqual(['!2', '!1'])
  const flood = Array.from({ length: 10_000 }, (_, at) => entry(`#${at}`, 2))
  for (const batch of inBatches(flood)) await store.db.insert(audit).values(batch)
  await activate('after it')
  expect(await left()).toEqual(['!2'])
})
