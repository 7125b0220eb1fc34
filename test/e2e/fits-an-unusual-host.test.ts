import { beforeAll, describe, expect, test } from 'vitest'
import { buildHost, hydrated, shown, useBrowser, useHost, wasReloaded } from '../support/e2e.js'
import { NEXT, pluginSource } from '../support/host.js'

/** It has a base path, trailing slashes, a `[locale]` segment, a proxy of its own and a strict nonce CSP. */
const cwd = 'test/hosts/localized'
const BOUND_TO_LOOPBACK = { cwd, args: [NEXT, 'start', '--hostname', '127.0.0.1'], basePath: '/shop' }

beforeAll(() => buildHost(cwd))
const open = useBrowser()

const pages = (extra = '') =>
  pluginSource(
    'pages',
    `home: { component: ({ request }) => <><h1>Home {request.locale}</h1><Link href="/de/docs/a/b/">Docs</Link>${extra}</> },
    docs: {
      action: ({ request }) => request.form.has('go') ? redirect(request.form.get('go')) : request.form.get('word'),
      component: ({ request, result }) => request.query.has('away') ? redirect('/de/') : (
        <><h1>Docs {request.params.slug?.join('+')} {result}</h1><Form><input name="word" aria-label="Word" /></Form>${extra}</>
      ),
    }`,
    `css: 'h1 { color: rgb(0, 128, 128) }', capabilities: [${extra && "'browser'"}]`,
    extra &&
      `import { useEffect, useState } from 'react'
      export const Live = island(function Live() {
        const [text, setText] = useState('still')
        useEffect(() => setText('alive'), [])
        return <output>{text}</output>
      })`,
  )

describe('tenants by hostname', () => {
  const host = useHost(BOUND_TO_LOOPBACK)
  let shop: ReturnType<typeof host.tenant>
  beforeAll(async () => {
    shop = await host.newTenant()
    await shop.install(pages('<Live />'))
  })

  test.each([
    ['/shop/', 'Home en'],
    ['/shop/de/', 'Home de'],
    ['/shop/docs/', 'Docs  '],
    ['/shop/de/docs/a/caf%C3%A9/', 'Docs a+café '],
  ])('%s is overridden, with no redirect', async (path, heading) => {
    const response = await shop.fetch(path)
    expect(response).toMatchObject({ status: 200, headers: { 'x-own-proxy': 'ran' } })
    expect(shown(response)).toContain(`<h1>${heading}</h1>`)
  })

  test("the host's own redirects, the layout of a catch-all, a parallel route and the list of params all hold", async () => {
    expect(await shop.fetch('/shop/de')).toMatchObject({ status: 308, headers: { location: '/shop/de/' } })
    expect(await shop.fetch('/shop/old/')).toMatchObject({ status: 307, headers: { location: '/shop/de/' } })
    expect(shown(await shop.fetch('/shop/de/docs/a/'))).toContain('<article title="docs layout">')
    expect(shown(await shop.fetch('/shop/de/'))).toContain('<aside>Beside home</aside>')
    // Next holds only prerendered pages to their list of params, and this one is dynamic.
    const original = await (await host.newTenant()).fetch('/shop/fr/')
    expect((await shop.fetch('/shop/fr/')).status).toBe(original.status)
  })

  test("when the host's visitor() throws, the original is shown", async () => {
    const response = await shop.fetch('/shop/de/', { headers: { 'x-sessions': 'down' } })
    expect([response.status, shown(response)]).toEqual([200, expect.stringContaining('Original home')])
  })

  test('the page after a POST gets the cookies as they were sent', async () => {
    const other = await host.newTenant()
    await other.install(pluginSource('who', 'home: { action() {}, component: ({ user }) => <h1>{user?.id}</h1> }'))
    const response = await other.fetch('/shop/de/', { method: 'POST', headers: { cookie: 'a=1; sid=abc==' } })
    expect(shown(response)).toContain('<h1>abc==</h1>')
  })

  test('behind TLS termination, pages and forms work and redirects keep the public host', async () => {
    const publicHost = `${shop.slug}.localhost:8443`
    const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': publicHost, origin: `https://${publicHost}` }
    const viaProxy = (path, fields) =>
      host.send(`127.0.0.1:${host.port}`, path, { headers, body: fields && new URLSearchParams(fields) })
    expect(shown(await viaProxy('/shop/de/'))).toContain('<h1>Home de</h1>')
    expect(shown(await viaProxy('/shop/docs/a/', { word: 'posted' }))).toContain('<h1>Docs a posted</h1>')
    expect(await viaProxy('/shop/docs/a/', { go: '/de/' })).toMatchObject({
      status: 303,
      headers: { location: '/shop/de/' },
    })
    expect(await viaProxy('/shop/docs/a/?away')).toMatchObject({ status: 307, headers: { location: '/shop/de/' } })
  })

  test('under a strict nonce CSP, styles and islands work: at first, after a link and after a POST', async () => {
    const page = await open(`${shop.origin}/shop/`)
    async function works(heading) {
      const color = await page.getByRole('heading', { name: heading }).evaluate((h1) => getComputedStyle(h1).color)
      expect(color).toBe('rgb(0, 128, 128)')
      await page.getByText('alive').waitFor()
    }
    await works('Home en')
    await hydrated(page)
    await page.getByRole('link', { name: 'Docs' }).click()
    await works('Docs a+b')
    expect([page.url(), await wasReloaded(page)]).toEqual([`${shop.origin}/shop/de/docs/a/b/`, false])
    await page.getByLabel('Word').fill('posted')
    await page.getByLabel('Word').press('Enter')
    await page.getByRole('heading', { name: 'posted' }).waitFor()
    await works('Docs a+b posted')
    await page.getByLabel('Word').evaluate((field) => Object.assign(field, { name: 'go', value: '/de/' }))
    await page.getByLabel('Word').press('Enter')
    await page.getByRole('heading', { name: 'Home de' }).waitFor()
    expect([page.url(), await wasReloaded(page), page.problems]).toEqual([`${shop.origin}/shop/de/`, false, []])
  })

  test('under that CSP, styles also arrive with a navigation from a page that had none', async () => {
    const other = await host.newTenant()
    await other.install(pages('<Live />'))
    await other.activate('home')
    const page = await open(`${other.origin}/shop/`)
    await hydrated(page)
    await page.getByRole('link', { name: 'Docs' }).click()
    await page.getByText('alive').waitFor()
    expect(await page.locator('h1').evaluate((h1) => getComputedStyle(h1).color)).toBe('rgb(0, 128, 128)')
    expect([await wasReloaded(page), page.problems]).toEqual([false, []])
  })

  test('under that CSP, each script runs once, whether its page is loaded or reached by a link', async () => {
    const other = await host.newTenant()
    const scripts = `<Head><title>Hi</title></Head><Live />
      <script src="http://cdn.example/plain" /><script>{"ran('inline')"}</script>
      <Script src="http://cdn.example/next" /><Script id="idle" strategy="lazyOnload">{"ran('idle')"}</Script>`
    const source = pluginSource(
      'scripts',
      `home: { component: () => <Link href="/de/docs/">Docs</Link> },
      docs: { component: () => <>${scripts}<Link href="/de/">Home</Link></> }`,
      "capabilities: ['browser']",
      `import Head from 'next/head'; import Script from 'next/script'
      const Live = island(() => <p>
        <script async src="http://cdn.example/async" />
        <Script src="http://cdn.example/island" onLoad={() => ran('onLoad')} onReady={() => ran('onReady')} />
      </p>)`,
    )
    await other.install(source)
    const page = await open('about:blank')
    await page.addInitScript('window.all = []; window.ran = (name) => all.push(name)')
    await page.route('http://cdn.example/*', (route) =>
      route.fulfill({ contentType: 'text/javascript', body: `ran('${route.request().url().split('/').pop()}')` }),
    )
    const ran = (names) => expect.poll(() => page.evaluate('all.sort()'), { timeout: 60_000 }).toEqual(names.sort())
    const once = ['plain', 'inline', 'next', 'idle', 'async', 'island', 'onLoad', 'onReady']

    await page.goto(`${other.origin}/shop/de/docs/`)
    await ran(once)
    expect(await page.title()).toBe('Hi')
    await page.goto(`${other.origin}/shop/de/`)
    await hydrated(page)
    await page.getByRole('link', { name: 'Docs' }).click()
    await ran(once)
    // On a second visit, only what belongs to the new markup runs again.
    await page.getByRole('link', { name: 'Home' }).click()
    await page.getByRole('link', { name: 'Docs' }).click()
    await ran([...once, 'plain', 'inline', 'onReady'])
    expect([await wasReloaded(page), page.problems]).toEqual([false, []])
  })

  test('the console opens under the base path', async () => {
    const page = await open(`http://localhost:${host.port}/shop/standin/`)
    await page.getByLabel('Email').waitFor()
    expect(await page.title()).toContain('Standin')
  })
})

describe('tenants by path prefix', () => {
  const host = useHost({ ...BOUND_TO_LOOPBACK, env: { TENANTS_BY_PATH: '1' } })
  const at = (shop, path, options) => host.send(`localhost:${host.port}`, `/shop/${shop.slug}${path}`, options)

  test('each gets its own pages, styles and actions', async () => {
    const [shop, other] = [await host.newTenant(), await host.newTenant()]
    await shop.install(pages())
    const page = await at(shop, '/de/')
    expect(shown(page)).toContain('<h1>Home de</h1>')
    expect(shown(await at(other, '/de/'))).toContain(`<h1>Original home of ${other.slug}</h1>`)
    expect(shown(await at(shop, '/docs/a/', { body: new URLSearchParams('word=posted') }))).toContain('Docs a posted')
    const stylesheet = page.text.match(/\/shop\/api\/standin\/assets\/[^"]+/)[0]
    expect((await host.send(`localhost:${host.port}`, stylesheet)).status).toBe(200)
  })

  test('the browser capability is refused, since they share an origin', async () => {
    const shop = await host.newTenant()
    const refused = await host.api('POST', `${shop.base}/plugins?filename=a.tsx`, pages('<Live />'))
    expect(refused).toMatchObject({ status: 422, json: { detail: expect.stringContaining('browser') } })
  })
})
