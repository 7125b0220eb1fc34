import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { shown, useBrowser, useHost } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'

const host = useHost({ examples: true })
const open = useBrowser()
const checkout = (text) => pluginSource('own-checkout', `checkout: { component: () => <h1>${text}</h1> }`)
const headingAt = async (shop, path = '/checkout') => shown(await shop.fetch(path)).match(/<h1>(.*?)<\/h1>/)?.[1]

test('npm start says where to go and how to sign in', async () => {
  await expect.poll(host.output, { timeout: 30_000 }).toContain(`http://localhost:${host.port}/standin`)
  const password = host.output().match(/with the password (\S+)\n\n {2}API token/)[1]
  const signedIn = await host.api('POST', '/session', { email: 'admin@example.com', password }, { authorization: '' })
  expect(signedIn.status).toBe(200)
})

test('the three tenants start with different pages', async () => {
  const headings = (path) =>
    Promise.all(['acme', 'globex', 'initech'].map((slug) => headingAt(host.tenant(slug), path)))
  expect(await headings('/')).toEqual([
    'Acme Supply has everything',
    'Globex. Tomorrow, in stock.',
    'Good things for every day',
  ])
  expect(await headings('/login')).toEqual(['Welcome back to Acme', 'Sign in', 'Sign in'])
  expect((await host.must('GET', '/tenants/initech/plugins')).items).toEqual([])
})

test('upload, activate, upgrade, roll back, restart', async () => {
  const [shop, other] = [await host.newTenant(), await host.newTenant()]
  const upload = (text) => host.api('POST', `${shop.base}/plugins?filename=a.tsx`, checkout(text))

  expect(await upload('One')).toMatchObject({ status: 201, json: { name: 'own-checkout', version: 1 } })
  expect(await upload('One')).toMatchObject({ status: 200, json: { version: 1 } })
  expect(await headingAt(shop)).toBe('Checkout')

  await shop.activate('checkout', { name: 'own-checkout' })
  expect([await headingAt(shop), await headingAt(other)]).toEqual(['One', 'Checkout'])

  expect(await upload('Two')).toMatchObject({ status: 201, json: { version: 2 } })
  expect(await headingAt(shop)).toBe('One')
  await shop.activate('checkout', { name: 'own-checkout', version: 2 })
  expect(await headingAt(shop)).toBe('Two')
  await host.must('POST', `${shop.base}/points/checkout/rollback`)
  expect(await headingAt(shop)).toBe('One')

  await host.stop()
  await host.start()
  expect([await headingAt(shop), await headingAt(other)]).toEqual(['One', 'Checkout'])
  expect((await host.must('GET', `${shop.base}/plugins`)).items[0].versions).toHaveLength(2)

  await shop.activate('checkout')
  expect(await headingAt(shop)).toBe('Checkout')
})

test('a bad file is refused with its place, and what is live stays live', async () => {
  const shop = await host.newTenant()
  await shop.install(checkout('Live'), { version: 'latest' })
  const refused = await host.api('POST', `${shop.base}/plugins?filename=a.tsx`, checkout('<b>Broken'))
  expect(refused.headers['content-type']).toContain('application/problem+json')
  expect(refused).toMatchObject({ status: 422, json: { code: 'syntax-error' } })
  expect(refused.json.diagnostics[0]).toMatchObject({ line: 4, column: expect.any(Number) })
  expect(await headingAt(shop)).toBe('Live')
})

test('a file dropped in the folder goes live where the activation follows latest', async () => {
  const shop = await host.newTenant()
  await shop.install(checkout('Uploaded'), { version: 'latest' })
  mkdirSync(join(host.pluginDir, shop.slug))
  for (const text of ['Dropped', 'Changed']) {
    writeFileSync(join(host.pluginDir, shop.slug, 'checkout.tsx'), checkout(text))
    await expect.poll(() => headingAt(shop), { timeout: 30_000 }).toBe(text)
  }
})

test('a page with nothing active stays prerendered', async () => {
  const shop = await host.newTenant()
  await shop.install(checkout('Elsewhere'))
  for (const path of ['/', '/login']) expect((await shop.fetch(path)).headers['x-nextjs-cache']).toBe('HIT')
})

test("a plugin gets the schema's fields and no cookie or credential", async () => {
  const shop = await host.newTenant()
  await shop.install(
    pluginSource(
      'dump',
      `catalog: { component: ({ data, request }) =>
        <h1>{data.products.length} {Object.keys(data.products[0]).join()} {Object.keys(request.headers).join()} {request.locale}</h1> }`,
    ),
  )
  const headers = { cookie: 'a=b', authorization: 'Bearer x', 'accept-language': 'de-CH,de;q=0.9' }
  expect(shown(await shop.fetch('/products', { headers }))).toContain(
    '50 id,name,cents,tags,stock accept-language de-CH',
  )
})

test("the override has its title and its CSS, which reaches neither the host's page nor the original", async () => {
  const shop = await host.newTenant()
  await shop.install(
    pluginSource(
      'teal',
      `login: { meta: ({ settings }) => ({ title: settings.heading, openGraph: { images: ['/img/1.svg'] } }),
        component: ({ settings }) => <section><h1>{settings.heading}</h1><Original /></section> }`,
      `settings: { heading: { type: 'string', default: 'Hello' } }, css: 'h1, a { color: rgb(0, 128, 128) }'`,
    ),
    { settings: { heading: '<b>Welcome</b>' } },
  )
  expect(shown(await shop.fetch('/login')).split('</head>')[0]).toContain('<title>&lt;b&gt;Welcome&lt;/b&gt;</title>')
  expect(shown(await shop.fetch('/login'))).toContain(`content="${shop.origin}/img/1.svg"`)

  const page = await open(`${shop.origin}/login`)
  const isTeal = (text) =>
    page.locator(`h1, a`, { hasText: text }).evaluate((node) => getComputedStyle(node).color === 'rgb(0, 128, 128)')
  expect([await isTeal('<b>Welcome</b>'), await isTeal('Sign in'), await isTeal('Corner Shop')]).toEqual([
    true,
    false,
    false,
  ])
  expect(page.url()).toBe(`${shop.origin}/login`)
  expect(page.problems).toEqual([])

  const stylesheet = await page.locator('link[href*="/api/standin/assets/"][rel=stylesheet]').getAttribute('href')
  expect((await shop.fetch(stylesheet)).headers['cache-control']).toContain('immutable')
  expect((await host.tenant('initech').fetch(stylesheet)).status).toBe(404)
})
