import { describe, expect, test } from 'vitest'
import { orderAt, shown, useBrowser, useHost } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'
import { testGallery } from './gallery.js'

const host = useHost({ examples: true })
const open = useBrowser()
const SOON = { timeout: 30_000 }

const ASIDES = {
  first: '<p>first</p>',
  second: '<p>second</p>',
  wrap: '<div title="wrap"><Original /></div>',
  empty: 'null',
  broken: "data.product.id === 2 ? data.missing.field : 'trial'",
}
const DEFAULT = '<p class="muted">Free returns within 30 days.</p>'

test.each([
  [[], DEFAULT],
  [['second', 'first'], '<p>second</p><p>first</p>'],
  [['wrap', 'first'], `<div title="wrap">${DEFAULT}</div><p>first</p>`],
  [['first', 'wrap'], '<div title="wrap"><p>first</p></div>'],
  [['first', 'broken', 'second'], '<p>first</p><p>second</p>'],
  [['broken', 'empty'], DEFAULT],
])('a slot with %j', async (names, html) => {
  const shop = await host.newTenant()
  for (const name of names) {
    await shop.upload(pluginSource(name, `'product.aside': { component: ({ data }) => ${ASIDES[name]} }`))
  }
  await shop.activate('product.aside', ...names.map((name) => ({ name })))
  expect(shown(await shop.fetch('/products/2'))).toContain(`<aside>${html}</aside>`)
})

test('`when` chooses by the data', async () => {
  const acme = host.tenant('acme')
  expect(shown(await acme.fetch('/products/10'))).toContain('<aside><p>Acme Supply gift cards arrive by email')
  expect(shown(await acme.fetch('/products/1'))).toContain(`<aside>${DEFAULT}</aside>`)
})

test('a slot in the layout is live on prerendered pages and on pages that are no point', async () => {
  const shop = await host.newTenant()
  await shop.install(pluginSource('banner', `'site.banner': { component: ({ request }) => <p>At {request.path}</p> }`))
  for (const path of ['/', '/login', '/cart', '/products']) {
    expect(shown(await shop.fetch(path))).toContain(`<p>At ${path}</p>`)
    expect(shown(await host.tenant('initech').fetch(path))).not.toContain('<p>At')
  }
})

test('a phone-number rule, uploaded at run time, rejects a checkout beside the built-in rule', async () => {
  const shop = await host.newTenant()
  expect((await orderAt(shop)).status).toBe(303)
  await shop.install((await host.api('GET', '/tenants/acme/plugins/phone-number/versions/1/source')).text)
  expect(shown(await orderAt(shop, { address: '' }))).toContain('Please give your address. Our courier needs a phone')
  expect((await orderAt(shop, { phone: '+1 202 555 0100' })).status).toBe(303)
})

test('a blocking rule that fails stops the order', async () => {
  const shop = await host.newTenant()
  await shop.install(
    pluginSource('rule', `'checkout.validate': { run: ({ data }) => { while (!data.phone) {} return [] } }`),
  )
  expect(shown(await orderAt(shop))).toContain('We could not check your order.')
})

test("an order reaches a listener, whose own event reaches the tenant's other plugin", async () => {
  const acme = host.tenant('acme')
  await orderAt(acme)
  await expect.poll(acme.logs, SOON).toMatchObject([{ plugin: 'milestones', message: 'Order number 1 has come in' }])
})

test('a server that is killed between emit and delivery still delivers', async () => {
  const shop = await host.newTenant()
  // The listener fails for as long as its setting says so, which keeps the delivery open until the kill.
  const listener = pluginSource(
    'listener',
    `'order.placed': { on: ({ settings, data, log }) => { if (!settings.ready) throw new Error('Not yet'); log(data.email) } }`,
    `settings: { ready: { type: 'boolean', default: false } }`,
  )
  await shop.install(listener)
  expect((await orderAt(shop)).status).toBe(303)
  await host.stop('SIGKILL')
  await host.start()
  await shop.activate('order.placed', { name: 'listener', settings: { ready: true } })
  await expect
    .poll(shop.logs, { timeout: 100_000 })
    .toContainEqual(expect.objectContaining({ message: 'test@example.com' }))
})

test('50 concurrent increments end at 50', async () => {
  const shop = await host.newTenant()
  await shop.install(
    pluginSource(
      'counter',
      `home: {
        loader: ({ storage }) => storage.collection('c').get('n'),
        action: async ({ storage }) => { const c = storage.collection('c'); await c.put('n', ((await c.get('n')) ?? 0) + 1) },
        component: ({ loaded }) => <h1>{loaded}</h1>,
      }`,
      `capabilities: ['storage']`,
    ),
  )
  await Promise.all(Array.from({ length: 50 }, () => shop.fetch('/', { method: 'POST' })))
  expect(shown(await shop.fetch('/'))).toContain('<h1>50</h1>')
})

test('a review is stored and shown as text, with a shared library and a host component', async () => {
  const page = await open(`${host.tenant('acme').origin}/products/3`)
  await page.getByLabel('Rating').selectOption('4')
  await page.getByLabel('Your review').fill('<b>Bright</b>')
  await page.getByRole('button', { name: 'Post review' }).click()
  expect(await page.locator('blockquote').textContent()).toBe('★★★★☆ A guest<b>Bright</b>')
  expect(page.problems).toEqual([])
  expect(shown(await host.tenant('acme').fetch('/products/4'))).toContain('Be the first to write one.')
})

test("a service gives the host's real data to host components", async () => {
  expect(shown(await host.tenant('acme').fetch('/')).match(/class="product-card"/g)).toHaveLength(5)
})

test('an ungranted call is refused with a message that names the capability', async () => {
  const shop = await host.newTenant()
  const call = "request.query.has('call') && (await services.shipping.quote({ speed: 'express' }))"
  await shop.install(pluginSource('greedy', `home: { component: async ({ request, services }) => ${call} }`))
  expect(shown(await shop.fetch('/?call'))).toContain('Good things for every day')
  expect(await shop.logs()).toMatchObject([
    { code: 'capability-not-granted', message: expect.stringContaining('service:shipping') },
  ])
})

test("a slot's plugins together get no more output than one may have", async () => {
  const shop = await host.newTenant()
  await host.must('PUT', `${shop.base}/limits`, { overrides: { outputBytes: 2500 } })
  const names = ['a', 'b', 'c']
  for (const name of names)
    await shop.upload(pluginSource(name, `'site.banner': { component: () => <p>{'${name}'.repeat(1000)}</p> }`))
  await shop.activate('site.banner', ...names.map((name) => ({ name })))
  const page = shown(await shop.fetch('/cart'))
  expect(names.map((name) => page.includes(name.repeat(1000)))).toEqual([true, true, false])
})

describe('the gallery', () => testGallery(host, open))
