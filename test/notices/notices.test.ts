import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { listUnsent, retryUnsent, sendTestNotice } from '../../lib/notices/outbox.js'
import { startSender } from '../../lib/notices/send.js'
import { readWebhookKey, signatureHeaders } from '../../lib/notices/webhook.js'
import type { Notice } from '../../lib/points/notices.js'
import { DAY } from '../../lib/records/time.js'
import { readSettings } from '../../lib/server/settings.js'
import { pagePlugin } from '../console/plugins.js'
import { listen } from '../support/http.js'
import { addShop, cluster, SOON, tenantAt } from '../support/platform.js'
import { closeAfterTest, config, dump, startRecords } from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

const KEY = Buffer.alloc(32, 7)
const SECRET = `whsec_${KEY.toString('base64')}`

/** A webhook's receiver on this machine. */
async function receiver(answer: () => Response | Promise<Response> = () => new Response(null, { status: 204 })) {
  const received: { path: string; headers: Headers; body: string }[] = []
  const { port, close } = await listen(async (request) => {
    received.push({ path: new URL(request.url).pathname, headers: request.headers, body: await request.text() })
    return answer()
  })
  onTestFinished(close)
  return { url: `http://127.0.0.1:${port}/hook`, received }
}

test('a signature is the one that the library of Standard Webhooks gives', () => {
  expect(signatureHeaders([readWebhookKey(SECRET), KEY], 'n1', 1_700_000_000_999, '{"a":"é"}')).toEqual({
    'webhook-id': 'n1',
    'webhook-timestamp': '1700000000',
    'webhook-signature':
      'v1,LJ9Vb+kMXhy8UcvWpvb0hXb42BUtD9hmewfyeoMV2bY= v1,LJ9Vb+kMXhy8UcvWpvb0hXb42BUtD9hmewfyeoMV2bY=',
  })
})

test.each([
  [{ STANDIN_WEBHOOK_URL: 'https://host.test/hunter2' }, 'needs STANDIN_WEBHOOK_SECRET'],
  [{ STANDIN_WEBHOOK_URL: 'https://me:hunter2@host.test', STANDIN_WEBHOOK_SECRET: SECRET }, 'URL must be'],
  [{ STANDIN_WEBHOOK_URL: 'host.test/hunter2', STANDIN_WEBHOOK_SECRET: SECRET }, 'URL must be'],
  [{ STANDIN_WEBHOOK_SECRET: 'hunter22' }, 'SECRET must be at least 24 bytes'],
  [{ STANDIN_WEBHOOK_SECRET: `${SECRET} hunter2-${'x'.repeat(40)}!` }, 'SECRET must be'],
])('the settings %j are refused without being repeated', (env, message) => {
  expect(() => readSettings(env)).toThrow(message)
  expect(() => readSettings(env)).not.toThrow('hunter2')
})

test.each(STORE_KINDS)('of two servers on %s, one tells the hook and the webhook of each thing', async (kind) => {
  const webhook = await receiver()
  const hooked: Notice[] = []
  const env = {
    STANDIN_WEBHOOK_URL: webhook.url,
    STANDIN_WEBHOOK_SECRET: SECRET,
    STANDIN_CONSOLE_URL: 'http://localhost',
  }
  const start = await cluster(kind, { onNotice: (notice) => hooked.push(notice) }, env)
  const [site, other] = [await start(), await start()]
  const acme = await addShop(site, 'acme', 'Acme Tea')
  const home = { tenant: 'acme', point: 'home' }
  await site.addMember('acme', 'ada@acme.test', 'admin')
  const invitation = await site.api('POST /users/invitations', { body: { email: 'kim@host.test' } })

  await acme.upload(pagePlugin())
  await acme.activate('home', { name: 'welcome', version: 'latest' })
  await acme.upload(pagePlugin({ capabilities: ['storage'] }))
  await expect.poll(tenantAt(other, 'acme').visit, SOON).toBe('Hello one')
  await Promise.all([acme.fail(5), tenantAt(other, 'acme').fail(5)])
  const rollout = { plugins: [{ name: 'welcome', grant: ['storage'] }], percent: 100 }
  await site.api('PUT /tenants/{tenant}/points/{point}/rollout', { ...home, body: rollout })
  await acme.fail(5)
  await expect.poll(acme.point, SOON).toMatchObject({ rollout: null })
  await site.api('PATCH /tenants/{tenant}', { tenant: 'acme', body: { suspended: true } })

  await expect.poll(() => site.api('GET /notices'), SOON).toMatchObject({ items: [], channels: ['hook', 'webhook'] })
  const inOrder = (list: Notice[]) => list.toSorted((a, b) => a.id.localeCompare(b.id))
  const ofAcme = {
    tenant: { slug: 'acme', name: 'Acme Tea' },
    admins: ['ada@acme.test'],
    consoleUrl: 'http://localhost/standin/tenants/acme/points/home',
  }
  expect(inOrder(hooked)).toMatchObject([
    { type: 'invitation.created', text: 'ada@acme.test is invited to Acme Tea.', data: { role: 'admin' } },
    { type: 'invitation.created', data: { tenant: null, email: 'kim@host.test', link: invitation.url } },
    { type: 'version.waiting', data: { ...ofAcme, version: 2, reason: expect.stringContaining('"storage"') } },
    { type: 'plugin.suspended', data: { ...ofAcme, plugin: 'welcome', reason: expect.stringContaining('kettle') } },
    { type: 'rollout.stopped', data: { ...ofAcme, by: 'system', plugins: [{ name: 'welcome', version: 2 }] } },
    { type: 'tenant.suspended' },
  ])
  const posted = webhook.received.map(({ headers, body }) => {
    const notice = JSON.parse(body)
    const sentAt = Number(headers.get('webhook-timestamp')) * 1000
    expect(Object.fromEntries(headers)).toMatchObject(signatureHeaders([KEY], notice.id, sentAt, body))
    return notice
  })
  expect(inOrder(posted).slice(2)).toEqual(inOrder(hooked).slice(2))
  expect(posted).toHaveLength(hooked.length)
})

describe('a channel that fails', () => {
  async function startSending(url: string | undefined, onNotice?: (notice: Notice) => unknown) {
    const hostConfig = { ...config, onNotice }
    const server = await startRecords('sqlite', { config: hostConfig, hasWebhook: Boolean(url) })
    const webhook = url ? { url, keys: [KEY] } : undefined
    const start = () =>
      closeAfterTest(startSender(server.records, { config: () => hostConfig, webhook, consoleUrl: '' }))
    return { ...server, start, unsent: async () => (await listUnsent(server.records, {})).items }
  }

  test('is tried again under the same id, given up in the end, and can be tried once more', async () => {
    const answers = vi.fn(() => new Response(null, { status: 307, headers: { location: '/elsewhere' } }))
    const webhook = await receiver(answers)
    const { records, clock, logged, start, unsent } = await startSending(webhook.url)
    start()
    await sendTestNotice(records, 'root')
    const error = 'The webhook answered with status 307.'
    for (let attempts = 1; attempts <= 9; attempts++) {
      await expect.poll(unsent, SOON).toMatchObject([{ attempts, error }])
      clock.ahead += DAY
    }
    expect(await unsent()).toMatchObject([{ dueAt: null }])
    expect(logged.at(-1)).toMatchObject({ message: expect.stringContaining('given up'), error })

    answers.mockImplementation(() => new Response('Thanks'))
    expect(await retryUnsent(records)).toBe(1)
    await expect.poll(unsent, SOON).toEqual([])
    expect(webhook.received).toHaveLength(10)
    expect(new Set(webhook.received.map(({ path, headers }) => path + headers.get('webhook-id'))).size).toBe(1)
  })

  test('holds up neither the other channel nor a shutdown, and the next server sends what is left', async () => {
    const webhook = await receiver()
    const onNotice = vi.fn(() => new Promise(() => {}))
    const { records, clock, start, unsent } = await startSending(webhook.url, onNotice)
    const first = start()
    await sendTestNotice(records, 'root')
    await expect.poll(unsent, SOON).toMatchObject([{ channel: 'hook', attempts: 1 }])
    await first.close()
    onNotice.mockResolvedValue(undefined)
    clock.ahead += DAY
    start()
    await expect.poll(unsent, SOON).toEqual([])
    expect([onNotice.mock.calls.length, webhook.received.length]).toEqual([2, 1])
  })

  test("keeps an invitation's link out of the store's plain text, and a change that fails tells nobody", async () => {
    const { records, store, unsent } = await startSending(undefined, () => {})
    const data = { email: 'a@b.test', role: 'admin', link: 'hunter2', expiresAt: '', by: '' } as const
    const notice = { type: 'invitation.created', tenantId: null, data } as const
    const failing = store.transaction('test', (tx) =>
      records.notify(tx, notice).then(() => Promise.reject(new Error('No'))),
    )
    await expect(failing).rejects.toThrow('No')
    await records.notify(store.db, notice)
    expect(await unsent()).toHaveLength(1)
    expect(JSON.stringify(await dump(store))).not.toContain('hunter2')
  })
})
