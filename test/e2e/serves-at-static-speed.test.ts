import { expect, test } from 'vitest'
import { untilKept } from '../hosts/steps.js'
import { shown, useHost } from '../support/e2e.js'
import { cookiesOf, pluginSource } from '../support/host.js'

const host = useHost()
const home = (text) => pluginSource('own', `home: { component: ({ tenant }) => <h1>${text}</h1> }`)
const headingOf = (page) => shown(page).match(/<h1>(.*?)<\/h1>/)?.[1]

async function shopWith(source) {
  const shop = await host.newTenant()
  await shop.install(source, { version: 'latest' })
  return shop
}

test('an override of a prerendered page is kept for its own tenant, with an ETag', async () => {
  const [shop, other] = [await shopWith(home('{tenant.slug}')), await shopWith(home('{tenant.slug}'))]
  const [kept, others] = [await untilKept(shop, '/'), await untilKept(other, '/')]
  expect([headingOf(kept), headingOf(others)]).toEqual([shop.slug, other.slug])
  expect(kept.headers['cache-control']).toBe('private, no-cache')

  const headers = { 'if-none-match': kept.headers.etag }
  expect(await shop.fetch('/', { headers })).toMatchObject({ status: 304, text: '' })
  expect(headingOf(await other.fetch('/', { headers }))).toBe(other.slug)
  expect(await shop.fetch('/', { method: 'HEAD' })).toMatchObject({
    text: '',
    headers: { etag: kept.headers.etag, 'content-length': String(Buffer.byteLength(kept.text)) },
  })
})

test('an upload, a rollback, a slot and a deactivation each show on the next request', async () => {
  const shop = await shopWith(home('One'))
  const banner = pluginSource('banner', "'site.banner': { component: () => <h1>Banner</h1> }")
  for (const [change, heading] of [
    [() => shop.upload(home('Two')), 'Two'],
    [() => shop.activate('home', { name: 'own', version: 1 }), 'One'],
    [() => host.must('POST', `${shop.base}/points/home/rollback`), 'Two'],
    [() => shop.install(banner), 'Banner'],
    [() => shop.activate('site.banner'), 'Two'],
    [() => shop.activate('home'), 'Good things for every day'],
  ]) {
    const { etag } = (await untilKept(shop, '/')).headers
    await change()
    expect(headingOf(await shop.fetch('/', { headers: { 'if-none-match': etag } }))).toBe(heading)
  }
})

test('a page that reads storage is kept until that storage changes', async () => {
  const entry = `home: {
    action: ({ storage, request }) => storage.collection('words').put('one', request.form.get('word')),
    component: async ({ storage }) => <h1>{(await storage.collection('words').get('one')) ?? 'Nothing'}</h1>,
  }`
  const shop = await shopWith(pluginSource('own', entry, "capabilities: ['storage']"))
  expect(headingOf(await untilKept(shop, '/'))).toBe('Nothing')
  await shop.fetch('/', { body: new URLSearchParams({ word: 'Written' }), headers: { origin: shop.origin } })
  expect(headingOf(await shop.fetch('/'))).toBe('Written')
})

test('each query has its own page', async () => {
  const shop = await shopWith(
    pluginSource('own', "home: { component: ({ request }) => <h1>{request.query.get('q')}</h1> }"),
  )
  for (const word of ['a', 'b']) expect(headingOf(await untilKept(shop, `/?q=${word}`))).toBe(word)
})

test('previews and rollouts neither get a kept page nor make one', async () => {
  const shop = await shopWith(home('Live'))
  await shop.upload(home('Unreleased').replace("'own'", "'next'"))
  await untilKept(shop, '/')
  const { token } = await shop.previewOf('home', { name: 'next' })
  const holder = { cookie: cookiesOf(await shop.fetch(`/?standin-preview=${token}`)) }
  const seen = async (headers) => {
    const page = await shop.fetch('/', { headers })
    return [headingOf(page), page.headers['x-standin-cache']]
  }
  expect([await seen(holder), await seen(holder), await seen({})]).toEqual([
    ['Unreleased', undefined],
    ['Unreleased', undefined],
    ['Live', 'HIT'],
  ])

  await host.must('PUT', `${shop.base}/points/home/rollout`, { percent: 50, plugins: [{ name: 'next' }] })
  const sides = new Set()
  for (let visitor = 0; visitor < 24; visitor++) sides.add(String(await seen({ cookie: `standin-visitor=${visitor}` })))
  expect(sides).toEqual(new Set(['Live,', 'Unreleased,']))
})

test('the original that stands in for a failed render is not kept', async () => {
  const shop = await shopWith(
    pluginSource(
      'own',
      "home: { component: ({ request }) => { if (request.query.has('fail')) throw new Error('No') } }",
    ),
  )
  for (let count = 0; count < 3; count++) {
    const page = await shop.fetch('/?fail')
    expect([headingOf(page), page.headers['x-standin-cache']]).toEqual(['Good things for every day', undefined])
  }
})

test('health counts the requests that a kept page answers', async () => {
  const shop = await shopWith(home('Counted'))
  const statuses = []
  while (statuses.length < 12) statuses.push((await shop.fetch('/')).headers['x-standin-cache'])
  expect(statuses.at(-1)).toBe('HIT')
  const counted = async () => (await host.must('GET', `${shop.base}/stats`)).total.requests
  await expect.poll(counted, { timeout: 20_000 }).toBe(12)
})

test('a point that is switched off shows neither a kept page nor a preview, and runs no action', async () => {
  const shop = await shopWith(
    pluginSource('own', `home: { component: () => <h1>Ours</h1>, action: ({ log }) => log('acted') }`),
  )
  const { token } = await shop.previewOf('home', { name: 'own' })
  const post = () => shop.fetch('/', { body: new URLSearchParams({ a: 'b' }), headers: { origin: shop.origin } })
  const actions = async () => (await host.must('GET', `${shop.base}/logs?q=acted`)).items
  await untilKept(shop, '/')

  await host.must('PUT', '/points/home/off', { reason: 'Under review' })
  for (const response of [await shop.fetch('/'), await shop.fetch(`/?standin-preview=${token}`), await post()]) {
    expect(shown(response)).toContain('Good things for every day')
  }
  expect(await actions()).toEqual([])

  await host.must('DELETE', '/points/home/off')
  expect(headingOf(await shop.fetch('/'))).toBe('Ours')
  await post()
  expect(await actions()).toHaveLength(1)
})
