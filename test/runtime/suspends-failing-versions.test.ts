import { expect, test } from 'vitest'
import { StandinError } from '../../lib/common/errors.js'
import { listAudit } from '../../lib/records/audit.js'
import type { Visit } from '../../lib/runtime/types.js'
import { errorOf, openServer, openShop, type Shop, until } from './support/site.js'

const fragile = (text = 'fine') => ({
  points: { home: `{ component({ data }) { if (data.mode === 'bad') throw new Error('Broken'); return '${text}' } }` },
})

async function open() {
  const opened = await openShop()
  const { shop, runtime } = opened
  await shop.install('page', fragile())
  return {
    ...opened,
    isAvailable: () => runtime.isAvailable(shop.pluginAt('home'), 'home'),
    health: async () => (await runtime.health.points(shop.id))[0],
  }
}

async function visitors(shop: Shop, count: number, mode: string, more: Partial<Visit> = {}) {
  const network = mode === 'bad' ? '192.0.2' : '198.51.100'
  for (let at = 1; at <= count; at++) await shop.render(mode, { address: `${network}.${at}`, ...more })
}

test('a version that keeps failing is suspended, tried again later, and restored by a success', async () => {
  const { shop, clock, guest, isAvailable, health, runtime } = await open()
  await visitors(shop, 4, 'bad')
  expect(await health()).toMatchObject({ point: 'home', plugin: 'page', version: 1, state: 'failing' })
  await visitors(shop, 5, 'bad')
  guest.mockClear()
  expect(errorOf(await shop.render()).code).toBe('plugin-suspended')
  expect(guest).not.toHaveBeenCalled()
  expect(await health()).toMatchObject({ state: 'suspended', reason: { message: expect.stringContaining('Broken') } })
  expect((await shop.logs())[0]).toMatchObject({ level: 'warn', code: 'plugin-suspended' })
  expect(runtime.counters().suspendedVersions).toBe(1)

  clock.ahead += 31_000
  await visitors(shop, 5, 'bad')
  expect(Number((await health())?.retryAt) - Date.now() - clock.ahead).toBeGreaterThan(31_000)

  clock.ahead += 20 * 60_000
  expect(isAvailable()).toBe(true)
  expect((await shop.render()).type).toBe('rendered')
  await until(async () => expect(await health()).toMatchObject({ state: 'healthy', retryAt: null }))
})

test.each([
  ['new cookies', (at: number) => ({ visitorKey: `key-${at}`, user: { id: `user-${at}` } })],
  ['many addresses of an IPv6 network', (at: number) => ({ address: `2001:db8:7:${at}::${at}` })],
  [
    'other spellings of an address',
    (at: number) => ({
      address: ['192.0.2.1', '::ffff:192.0.2.1', '::FFFF:c000:201', '0::ffff:c000:201', '0:0::ffff:c000:201'][at % 5],
    }),
  ],
])('one visitor with %s suspends nothing, even on a quiet site', async (_, visitor) => {
  const { shop, isAvailable } = await open()
  for (let at = 0; at < 25; at++) expect(errorOf(await shop.render('bad', visitor(at))).code).toBe('plugin-threw')
  expect(isAvailable()).toBe(true)
})

test('one visitor cannot keep a version suspended once it is tried again', async () => {
  const { shop, clock, isAvailable } = await open()
  await visitors(shop, 5, 'bad')
  clock.ahead = 31_000
  for (let count = 0; count < 10; count++) await shop.render('bad')
  expect(isAvailable()).toBe(true)
})

test('failures are weighed against the visitors who are served', async () => {
  const { shop, isAvailable } = await open()
  await visitors(shop, 8, 'live')
  await visitors(shop, 8, 'bad')
  expect(isAvailable()).toBe(true)
  await visitors(shop, 9, 'bad')
  expect(isAvailable()).toBe(false)
})

test('failures that lie hours apart do not add up', async () => {
  const { shop, clock, isAvailable } = await open()
  for (let at = 1; at <= 6; at++, clock.ahead += 3_600_000) await shop.render('bad', { address: `192.0.2.${at}` })
  expect(isAvailable()).toBe(true)
})

test('previews, overload and outages never count', async () => {
  const { shop, guest, isAvailable, runtime } = await open()
  await visitors(shop, 6, 'bad', { preview: await shop.preview('home', 'page') })
  for (const code of ['overloaded', 'store-unavailable'] as const) {
    guest.mockResolvedValue({ outcome: { type: 'failed', error: new StandinError(code, 'Not now.') }, logs: [] })
    await visitors(shop, 6, 'bad')
  }
  expect(isAvailable()).toBe(true)
  expect((await runtime.health.stats(shop.id, { minutes: 5 })).total.requests).toBe(0)
})

test('every server knows of a suspension, and of its end', async () => {
  const { shop, location, runtime, server, store } = await open()
  const early = await openServer({ database: location })
  await visitors(shop, 5, 'bad')
  const isAvailableOn = ({ runtime }: typeof early) => runtime.isAvailable(shop.pluginAt('home'), 'home')
  await until(() => expect(isAvailableOn(early)).toBe(false))
  const late = await openServer({ database: location })
  expect(isAvailableOn(late)).toBe(false)

  expect(await runtime.health.resume((await server.newShop()).id, { plugin: 'page' }, 'eve')).toBe(0)
  expect(await late.runtime.health.resume(shop.id, { plugin: 'page', version: 1 }, 'ada')).toBe(1)
  expect(isAvailableOn(late)).toBe(true)
  await until(() => expect([server, early].map(isAvailableOn)).toEqual([true, true]))
  expect((await listAudit(store.db, { search: 'resume' })).items).toMatchObject([{ actor: 'ada', subject: 'page' }])
})

test('a failing rollout returns to the stable version', async () => {
  const { shop, runtime, store } = await open()
  await shop.upload('page', fragile('newer'))
  await shop.rollOut('home', 'page', 99)
  const visitorKey = [...'abcdefgh'].find((visitorKey) => shop.pluginAt('home', { visitorKey }).version === 2)
  await visitors(shop, 3, 'live')
  await visitors(shop, 4, 'bad', { visitorKey })
  expect(await runtime.health.rollout(shop.id, 'home')).toMatchObject({
    stable: { requests: 3, failures: 0, p50: expect.any(Number) },
    rollout: { requests: 4, failures: 4 },
  })

  await visitors(shop, 5, 'bad', { visitorKey })
  await until(() => expect(shop.pluginAt('home', { visitorKey }).version).toBe(1))
  expect((await shop.render('live', { visitorKey })).type).toBe('rendered')
  expect(await runtime.health.rollout(shop.id, 'home')).toBeNull()
  expect((await listAudit(store.db, {})).items[0]).toMatchObject({ actor: 'system', subject: 'home' })
})
