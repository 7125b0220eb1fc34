import { beforeAll, expect, test } from 'vitest'
import { postHostAction, SHOPPER, sessionAt, sharedDemo, shown } from '../support/e2e.js'
import { ADMIN_TOKEN, cookiesOf, pluginSource } from '../support/host.js'

const host = sharedDemo()
const OVERRIDES = pluginSource(
  'overrides',
  `checkout: {
    action: ({ request }) => request.form.get('text').length + request.form.get('text').slice(-4),
    component: ({ request: { query, path }, result }) => {
      if (query.has('away')) redirect('/login')
      if (query.has('gone')) notFound()
      return <h1>Override {path} {query.getAll('tag').join('+')} {query.get('q')}{result}</h1>
    },
  },
  login: { component: () => <h1>Override</h1> },
  product: { component: ({ request }) => <h1>Override {request.params.id}</h1> },
  account: { loader: ({ log }) => log('ran'), action: ({ log }) => log('ran'), component: ({ user }) => <h1>Override {user?.name}</h1> }`,
)
let acme: ReturnType<typeof host.tenant>
let globex: typeof acme

beforeAll(async () => {
  ;[acme, globex] = [await host.newTenant(), await host.newTenant()]
  await acme.install(OVERRIDES)
})

test('an 11 MiB body gets 413 and nothing is stored', async () => {
  const big = `${OVERRIDES}//${'x'.repeat(11 * 1024 * 1024)}`
  for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) {
    const refused = await host.api('POST', `${globex.base}/plugins?filename=a.tsx`, big, headers)
    expect(refused).toMatchObject({ status: 413, json: { code: 'too-large', limit: 'fileBytes' } })
    expect((await acme.fetch('/checkout', { body: new URLSearchParams({ text: big }), headers })).status).toBe(413)
  }
  expect((await host.must('GET', `${globex.base}/plugins`)).items).toEqual([])
})

test('a body that Next has cut is refused, also where the limits would allow it', async () => {
  const shop = await host.newTenant()
  await shop.install(OVERRIDES)
  await host.must('PUT', `${shop.base}/limits`, { overrides: { fileBytes: 20e6, bodyBytes: 20e6 } })
  const big = `${OVERRIDES}//${'x'.repeat(11 * 1024 * 1024)}`
  const refused = await host.api('POST', `${shop.base}/plugins?filename=a.tsx`, big)
  expect(refused).toMatchObject({ status: 413, json: { limit: 'proxyClientMaxBodySize' } })
  expect((await shop.fetch('/checkout', { body: new URLSearchParams({ text: big }) })).status).toBe(413)
})

test("a field that holds the markup of a server action's form still reaches the plugin", async () => {
  const body = new FormData()
  body.set('text', 'name="$ACTION_ID_1234')
  expect(shown(await acme.fetch('/checkout', { body }))).toContain('211234</h1>')
})

test('many 50 KB POSTs at once each arrive whole', async () => {
  const posts = Array.from({ length: 30 }, async (_, index) => {
    const body = index % 2 ? new FormData() : new URLSearchParams()
    body.set('text', String(1000 + index).padStart(50_000, 'x'))
    expect(shown(await acme.fetch('/checkout', { body }))).toContain(`50000${1000 + index}</h1>`)
  })
  await Promise.all(posts)
})

test('the plugin sees repeated and encoded query values, and the public path', async () => {
  const response = await acme.fetch('/checkout?tag=a&tag=b&q=caf%C3%A9+au+lait')
  expect(shown(response)).toContain('<h1>Override /checkout a+b café au lait</h1>')
})

test('notFound() and redirect() give the statuses that an original gives', async () => {
  const [ownRedirect, ownNotFound] = [await globex.fetch('/account'), await globex.fetch('/products/999')]
  expect([ownRedirect.status, ownNotFound.status]).toEqual([307, 404])
  expect(await acme.fetch('/checkout?away')).toMatchObject({ status: 307, headers: { location: '/login' } })
  expect((await acme.fetch('/checkout?gone')).status).toBe(404)
  expect((await acme.fetch('/products/999')).status).toBe(404)
})

test.each([
  '/%63heckout',
  '/%6Cogin',
  '/CHECKOUT',
  '/checkout/',
  '//checkout',
  '/checkout%2F',
  '/products/%GG',
  '/products/a.b',
  '/products/%31',
  '/%70roducts/1',
  '/products/1/more',
  '/products/%00',
])('%s is overridden exactly when Next serves the original', async (path) => {
  const [overridden, original] = [await acme.fetch(path), await globex.fetch(path)]
  expect(overridden.status).toBe(original.status)
  expect(shown(overridden).includes('<h1>Override')).toBe(original.status === 200)
})

test.each(['/products/new', '/products/%6Eew'])('%s, a static page beside [id], is not the point', async (path) => {
  const [overridden, original] = [await acme.fetch(path), await globex.fetch(path)]
  expect(overridden.status).toBe(original.status)
  expect(shown(overridden)).toBe(shown(original))
})

test.each(['/checkout/~override', '/api/standin/post'])('%s cannot be asked for directly', async (path) => {
  for (const shop of [acme, globex]) {
    expect((await shop.fetch(path)).status).toBe(404)
    expect((await shop.fetch(path, { body: new URLSearchParams({ text: 'a' }) })).status).toBe(404)
  }
})

test('our internal headers, sent by a client, are ignored', async () => {
  const headers = {
    'x-standin-request': crypto.randomUUID(),
    'x-middleware-rewrite': '/api/standin/post',
    'x-middleware-subrequest': 'proxy:proxy:proxy:proxy:proxy',
    'x-middleware-request-x-standin-request': 'a',
  }
  expect(shown(await globex.fetch('/checkout', { headers }))).toContain('<h1>Checkout</h1>')
  const overridden = await acme.fetch('/checkout', { headers })
  expect(shown(overridden)).toContain('<h1>Override')
  expect(JSON.stringify(overridden)).not.toContain('x-standin-request')
})

test('a hostname is known in any spelling, and an unknown one gets a clear 404', async () => {
  await host.must('PUT', `${acme.base}/domains/${encodeURIComponent('Bücher.example')}`)
  for (const name of [
    `${acme.slug.toUpperCase()}.localhost:3000`,
    `${acme.slug}.localhost.`,
    'xn--bcher-kva.example',
  ]) {
    expect(shown(await host.send(name, '/checkout'))).toContain('<h1>Override')
  }
  const unknown = await host.send('nobody.localhost', '/checkout')
  expect(unknown).toMatchObject({ status: 404, text: expect.stringContaining('no site at this address') })
})

test("the console and the API do not answer on a tenant's hostname", async () => {
  const headers = { authorization: `Bearer ${ADMIN_TOKEN}` }
  for (const path of ['/standin', '/api/standin/v1/tenants']) {
    expect((await acme.fetch(path, { headers })).status).toBe(404)
    expect((await host.send(`localhost:${host.port}`, path, { headers })).status).toBe(200)
  }
})

test('a suspended tenant is not served until it is reinstated', async () => {
  const shop = await host.newTenant()
  for (const [suspended, status] of [
    [true, 503],
    [false, 200],
  ]) {
    await host.must('PATCH', shop.base, { suspended })
    expect((await shop.fetch('/')).status).toBe(status)
  }
})

test('through a shared cache, each tenant gets its own page and nobody gets a preview or a personal page', async () => {
  const kept = new Map()
  async function viaCache(shop, path, options) {
    const response = kept.get(shop.origin + path) ?? (await shop.fetch(path, options))
    if (!/private|no-store/.test(response.headers['cache-control'])) kept.set(shop.origin + path, response)
    return response
  }
  const shop = await host.newTenant()
  await shop.upload(pluginSource('unreleased', 'home: { component: () => <h1>Unreleased</h1> }'))
  const { token } = await shop.previewOf('home', { name: 'unreleased' })

  const linked = await viaCache(shop, `/login?standin-preview=${token}`)
  expect(shown(await viaCache(shop, '/', { headers: { cookie: cookiesOf(linked) } }))).toContain('Unreleased')
  await viaCache(acme, '/account', { headers: { cookie: await sessionAt(globex) } })
  await viaCache(globex, '/account', { headers: { cookie: await sessionAt(globex) } })
  for (let round = 0; round < 2; round++) {
    expect(shown(await viaCache(acme, '/checkout'))).toContain('<h1>Override')
    expect(shown(await viaCache(globex, '/checkout'))).toContain('<h1>Checkout')
    expect(shown(await viaCache(shop, '/'))).not.toContain('Unreleased')
  }
  expect([...kept.keys()]).toEqual([`${shop.origin}/`])
})

test("one tenant's session, preview and forms are worth nothing at another", async () => {
  const cookie = await sessionAt(acme)
  expect(shown(await acme.fetch('/account', { headers: { cookie } }))).toContain('Override Demo Shopper')
  expect((await globex.fetch('/account', { headers: { cookie } })).status).toBe(307)

  const { token } = await acme.previewOf('checkout', { name: 'overrides' })
  expect(shown(await globex.fetch(`/checkout?standin-preview=${token}`))).toContain('<h1>Checkout')

  for (const headers of [{ origin: globex.origin }, { origin: 'null' }, { 'sec-fetch-site': 'same-site' }]) {
    const asJson = { ...headers, accept: 'application/json' }
    const posted = await acme.fetch('/checkout', { body: new URLSearchParams({ text: 'a' }), headers: asJson })
    expect(posted).toMatchObject({ status: 403, json: { code: 'cross-origin' } })
  }
  const stranger = { ...acme, origin: globex.origin }
  expect((await postHostAction(stranger, '/login', 'signIn', SHOPPER)).headers['set-cookie']).toBeUndefined()
})

test("a form on a tenant's site cannot use an admin's session in the console", async () => {
  const password = host.demoPassword()
  const cookie = cookiesOf(
    await host.api('POST', '/session', { email: 'admin@example.com', password }, { authorization: '' }),
  )
  const create = (origin) =>
    host.api('POST', '/tenants', { slug: 'planted', name: 'A' }, { authorization: '', cookie, origin })
  expect((await create(globex.origin)).status).toBe(403)
  expect((await create(`http://localhost:${host.port}`)).status).toBe(201)
})

test("the point's access rule holds for GET and every kind of POST, and the plugin does not run", async () => {
  const shop = await host.newTenant()
  await shop.install(OVERRIDES)
  const form = new FormData()
  form.set('a', '1')
  const json = { 'content-type': 'application/json', accept: 'application/json' }

  expect(await shop.fetch('/account')).toMatchObject({ status: 307, headers: { location: '/login' } })
  for (const options of [{ body: new URLSearchParams('a=1') }, { body: form }, { body: '{}', headers: json }]) {
    expect(await shop.fetch('/account', options)).toMatchObject({ status: 303, headers: { location: '/login' } })
  }
  const asIsland = await shop.fetch('/account', { body: '{}', headers: { ...json, 'x-standin-island': '1' } })
  expect(asIsland.json).toEqual({ redirect: '/login' })
  expect((await shop.fetch('/account?_rsc', { headers: { rsc: '1' } })).text).not.toContain('Override')
  expect(await shop.logs()).toEqual([])

  const signedIn = await shop.fetch('/account', { body: form, headers: { cookie: await sessionAt(shop) } })
  expect(shown(signedIn)).toMatch(/Signed in as shopper@example.com.*Override Demo Shopper/)
  expect(await shop.logs()).toHaveLength(2)
})

test.each(['/checkout', '/checkout?away', '/checkout?gone'])(
  'HEAD %s has the status and headers of GET',
  async (path) => {
    const essentials = ({ status, headers: { date, 'transfer-encoding': framing, ...rest } }) => ({ status, ...rest })
    const head = await acme.fetch(path, { method: 'HEAD' })
    expect(essentials(head)).toEqual(essentials(await acme.fetch(path)))
    expect(head.text).toBe('')
  },
)
