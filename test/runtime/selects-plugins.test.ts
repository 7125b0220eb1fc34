import { expect, test } from 'vitest'
import { adjustRollout } from '../../lib/releases/rollouts.js'
import { aside, home } from './support/points.js'
import { answerOf, errorOf, openShop, page } from './support/site.js'

const saying = (text: string) => ({ points: { home: `{ component: () => <p>${text}</p> }` } })
const keys = Array.from({ length: 2000 }, (_, index) => `visitor-${index}`)

test('a rollout takes its share of visitors, and keeps them as it grows', async () => {
  const { shop, records } = await openShop()
  await shop.install('page', saying('one'))
  await shop.upload('page', saying('two'))
  await shop.rollOut('home', 'page', 20)
  const onNewSide = () => keys.filter((visitorKey) => shop.pluginAt('home', { visitorKey }).version === 2)

  const first = onNewSide()
  expect(first.length).toBeGreaterThan(280)
  expect(first.length).toBeLessThan(520)
  expect(onNewSide()).toEqual(first)

  await adjustRollout(records, shop.by, { point: 'home', percent: 99 })
  expect(onNewSide()).toEqual(expect.arrayContaining(first))
  expect(shop.pluginAt('home', { visitorKey: null }).version).toBe(1)
})

test('a preview replaces the activation for its holder only', async () => {
  const { shop, runtime } = await openShop()
  await shop.install('page', saying('live'))
  await shop.upload('page', saying('next'))
  const preview = await shop.preview('home', 'page')
  expect(JSON.stringify(await shop.render('live', { preview }))).toContain('next')
  expect(JSON.stringify(await shop.render())).toContain('live')
  expect(runtime.select(shop.visit({ preview }), 'aside')).toEqual([])
})

test("a slot's `when` is matched without running a plugin", async () => {
  const { shop, runtime, guest } = await openShop()
  const when = (match: string) => ({ points: { aside: `{ when: ${match}, component: () => null }` } })
  await shop.install('books', when(`{ 'product.kind': ['book', 'comic'] }`))
  await shop.install('always', { points: { aside: '{ component: () => null }' } })
  await shop.install('sale', when(`{ 'product.tags': 'sale' }`))
  const chosen = (kind: string, tags: string[]) =>
    runtime.slotPlugins(shop.visit(), aside, { mode: 'live', product: { kind, tags } }).map(({ name }) => name)

  expect(chosen('comic', ['new', 'sale'])).toEqual(['books', 'always', 'sale'])
  expect(chosen('card', [])).toEqual(['always'])
  expect(guest).not.toHaveBeenCalled()
})

test('a plugin gets only what the schema names, and nothing of the activations', async () => {
  const { shop, runtime } = await openShop()
  await shop.install('echo', { points: page('({ data, tenant }) => ({ data, tenant: Object.keys(tenant) })') })
  const outcome = await runtime.act(shop.visit(), home, shop.pluginAt('home'), { mode: 'live', cost: 5 })
  expect(answerOf(outcome)).toEqual({ data: { mode: 'live' }, tenant: ['id', 'slug', 'name'] })
})

test("data that breaks its own schema is the host's failure, and reaches no guest", async () => {
  const { shop, runtime, guest, log } = await openShop()
  await shop.install('page', saying('hello'))
  const outcome = await runtime.render(shop.visit(), home, shop.pluginAt('home'), { data: { mode: 7 } })
  expect(errorOf(outcome).code).toBe('data-invalid')
  expect(guest).not.toHaveBeenCalled()
  expect(log.error).toHaveBeenCalledOnce()
  expect((await runtime.health.stats(shop.id, { minutes: 5 })).total.failures).toBe(0)
})

test('redirect() is checked against the grant', async () => {
  const { shop } = await openShop()
  await shop.install('go', {
    points: page('({ request }) => redirect(request.json)'),
    capabilities: ['redirect:pay.test'],
  })
  expect(await shop.act('/café')).toEqual({ type: 'redirect', location: '/caf%C3%A9' })
  expect(await shop.act('https://pay.test/1')).toEqual({ type: 'redirect', location: 'https://pay.test/1' })
  expect(errorOf(await shop.act('//other.test'))).toMatchObject({
    code: 'redirect-refused',
    message: expect.stringContaining('"redirect:other.test"'),
  })
})
