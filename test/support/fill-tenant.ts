import { hashPassword, newRecipe } from '../../lib/auth/passwords.js'
import { uploadMedia } from '../../lib/media/library.js'
import { createPreview } from '../../lib/previews/create.js'
import { saveDraft } from '../../lib/previews/drafts.js'
import { SHARED } from '../../lib/records/shared.js'
import type { Records } from '../../lib/records/types.js'
import { startRollout } from '../../lib/releases/rollouts.js'
import { schedule } from '../../lib/releases/schedules.js'
import { setTerms } from '../../lib/releases/shared/offer.js'
import { uploadPlugin } from '../../lib/releases/upload.js'
import * as tables from '../../lib/store/schema.js'
import { addDomain, setLimits } from '../../lib/tenants/write.js'
import { addTenant, file, importing, pluginSource, SECRET } from './records.js'

const FAR = Date.UTC(2100, 0)
const settings = { key: { type: 'string', secret: true }, label: { type: 'string', default: '' } }

/** Makes a tenant that has a row in every table. Its home page shows "Second", its settings and a style. */
export async function fillTenant(records: Records, slug = 'acme') {
  const tenant = await addTenant(records, slug)
  const { id: tenantId, by } = tenant
  const { db } = records.store
  await addDomain(records, by, `${slug}.example`)
  await setLimits(records, by, { fetches: 3 })
  await tenant.uploadLibrary('words', '1.0.0', "export const word = 'From the library'\n")
  await uploadPlugin(records, by, file(importing('lib:words@^1', 'worded')))
  await tenant.upload({ text: 'First ', settings })
  await tenant.activate('home', {
    name: 'hello',
    version: 'latest',
    settings: { key: 'hunter2', label: 'é\0\u2028😀' },
  })
  const { versionId } = await tenant.upload({ text: 'Second ', settings, css: 'p { color: teal }' })
  await startRollout(records, by, { point: 'home', plugins: [{ name: 'worded' }], percent: 10 })
  await schedule(records, by, { point: 'home', plugins: [{ name: 'hello', version: 1 }], at: FAR })
  await createPreview(records, by, { point: 'home', plugins: [{ name: 'worded' }], minutes: 60 })
  await saveDraft(records, by, file(pluginSource({ text: 'Draft', css: 'p { color: red }' })))
  await uploadPlugin(records, { ...by, tenantId: SHARED }, file(pluginSource({ name: `offer-${slug}` })))
  await setTerms(records, by.actor, `offer-${slug}`, { offer: [slug] })
  await uploadMedia(records, by, { filename: 'logo.svg', bytes: Buffer.from('<svg/>') })
  await db.insert(tables.drops).values({ tenantId, hash: 'dropped', modifiedAt: 1 })

  const email = `ann@${slug}.example`
  const user = { email, name: 'Ann', passwordHash: await hashPassword('a long password', newRecipe(SECRET, email)) }
  const { id: userId } = await db.insert(tables.users).values(user).returning().get()
  const granted = { tenantId, userId, hash: slug, expiresAt: FAR }
  await db.insert(tables.members).values({ tenantId, userId, role: 'admin' })
  await db.insert(tables.sessions).values({ userId, expiresAt: FAR })
  await db.insert(tables.tokens).values({ ...granted, name: 'Deploys', scopes: ['read'] })
  await db.insert(tables.links).values({ ...granted, kind: 'reset', email })
  await db.insert(tables.marks).values({ name: `filled ${slug}`, value: '' })

  const run = { tenantId, versionId, plugin: 'hello', version: 2, point: 'home', side: 'stable' as const }
  const document = { tenantId, plugin: 'hello', collection: 'notes', id: 'a\0b', value: '{"n":1}', bytes: 7 }
  for (const previewId of ['', 'scratch']) {
    await db.insert(tables.documents).values({ ...document, previewId })
    await db.insert(tables.storageUsage).values({ tenantId, previewId, plugin: 'hello', documents: 1, bytes: 7 })
  }
  await db
    .insert(tables.deliveries)
    .values({ ...run, eventId: 'event', point: 'order.placed', data: '{"id":"1"}', dueAt: FAR })
  await db.insert(tables.logs).values({ ...run, level: 'info', message: 'Logged\0' })
  await db.insert(tables.health).values({ ...run, minute: 0, requests: 1, latencies: '{"10":1}' })
  await db.insert(tables.suspensions).values({ ...run, code: 'plugin-threw', message: 'It threw.', retryAt: 1 })
  const off = { name: `unused-${slug}`, reason: 'Under review', createdBy: 'root' }
  await db.insert(tables.switches).values({ ...off, kind: 'shared' })
  await db.insert(tables.pluginSwitches).values({ ...off, tenantId })
  await db.insert(tables.notices).values({ tenantId, noticeId: slug, channel: 'hook', type: 'notice.test', data: '' })
  return tenant
}
