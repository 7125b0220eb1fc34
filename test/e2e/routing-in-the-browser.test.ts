import { describe, expect, test } from 'vitest'
import { CONTACT, hydrated, sessionAt, sharedDemo, shown, useBrowser, wasReloaded } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'

const host = sharedDemo()
const open = useBrowser()

const CHECKOUT = pluginSource(
  'steps',
  `checkout: { component: ({ request }) => (
    <section>
      <h1>Step {request.query.get('step') ?? 1}</h1>
      <Link href="/checkout?step=2">Second</Link> <Link href="/checkout">First</Link> <Link href="/login">Sign in</Link>
    </section>
  ) }`,
)
const LINKS = pluginSource('links', `'site.banner': { component: () => <Link href="/checkout" prefetch>Pay</Link> }`)

async function shopWith(...sources) {
  const shop = await host.newTenant()
  for (const source of sources) await shop.install(source)
  return shop
}

const heading = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor()

test("a server action's redirect arrives at the override without a reload", async () => {
  const shop = await shopWith(CHECKOUT)
  const page = await open(`${shop.origin}/products/1`)
  await hydrated(page)
  await page.getByRole('button', { name: 'Buy now' }).click()
  await heading(page, 'Step 1')
  expect([page.url(), await wasReloaded(page)]).toEqual([`${shop.origin}/checkout`, false])
})

test.each([true, false])(
  "the original's form runs once when the override went live meanwhile (JavaScript %s)",
  async (javaScriptEnabled) => {
    const shop = await shopWith()
    const session = await sessionAt(shop)
    const page = await open(`${shop.origin}/checkout`, {
      javaScriptEnabled,
      extraHTTPHeaders: { cookie: `${session}; cart=1x1` },
    })
    await page.getByLabel('Address').fill(CONTACT.address)
    await shop.install(CHECKOUT)
    await page.getByRole('button', { name: 'Place order' }).click()
    await heading(page, 'Thank you for your order')
    expect(
      shown(await shop.fetch('/account/orders', { headers: { cookie: session } })).match(/Order of/g),
    ).toHaveLength(1)
  },
)

test('content follows the URL through links, back and forward, and the wrong page never shows', async () => {
  const shop = await shopWith(CHECKOUT, LINKS)
  const page = await open(`${shop.origin}/cart`)
  await hydrated(page)
  const failed = []
  page.on('response', (response) => response.status() >= 400 && failed.push(response.url()))
  await page.evaluate(() => {
    window.seen = new Set()
    const note = () => window.seen.add(document.querySelector('h1')?.textContent)
    new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true })
  })
  const click = (name) => () => page.getByRole('link', { name, exact: true }).click()
  const [back, forward] = [() => page.goBack(), () => page.goForward()]
  for (const [move, path, name] of [
    [click('Pay'), '/checkout', 'Step 1'],
    [click('Second'), '/checkout?step=2', 'Step 2'],
    [click('First'), '/checkout', 'Step 1'],
    [click('Sign in'), '/login', 'Sign in'],
    [back, '/checkout', 'Step 1'],
    [back, '/checkout?step=2', 'Step 2'],
    [forward, '/checkout', 'Step 1'],
    [click('Cart'), '/cart', 'Your cart'],
  ]) {
    await move()
    await heading(page, name)
    expect(page.url()).toBe(shop.origin + path)
  }
  expect(await page.evaluate(() => [...window.seen].sort())).toEqual(['Sign in', 'Step 1', 'Step 2', 'Your cart'])
  expect([await wasReloaded(page), failed, page.problems]).toEqual([false, [], []])
})

test('a prefetched link leads to the original once the plugin is switched off', async () => {
  const shop = await shopWith(CHECKOUT)
  const page = await open('about:blank')
  await page.context().addCookies([{ name: 'cart', value: '1x1', url: shop.origin }])
  const prefetched = page.waitForResponse((response) => new URL(response.url()).pathname === '/checkout')
  await page.goto(`${shop.origin}/cart`)
  await prefetched
  await page.waitForLoadState('networkidle')
  await shop.activate('checkout')
  await page.getByRole('link', { name: 'Check out' }).click()
  await heading(page, 'Checkout')
  expect([page.url(), page.problems]).toEqual([`${shop.origin}/checkout`, []])
})

test('usePathname() in the layout is the public path, on the server and in the browser', async () => {
  const shop = await shopWith(CHECKOUT)
  expect(shown(await shop.fetch('/checkout'))).toContain('data-pathname="/checkout"')
  const page = await open(`${shop.origin}/checkout`)
  await hydrated(page)
  await page.getByRole('link', { name: 'Second' }).click()
  await heading(page, 'Step 2')
  expect(await page.getByRole('navigation').getAttribute('data-pathname')).toBe('/checkout')
  expect(page.problems).toEqual([])
})

describe('a whole page', () => {
  const whole = (point) =>
    pluginSource(
      `whole-${point}`,
      `${point}: { wholePage: true, component: () => <div id="all" style={{ height: '100vh' }}><Link href="/cart">Cart</Link></div> }`,
    )

  test.each([true, false])(
    'fills the window, without header, footer or slots (JavaScript %s)',
    async (javaScriptEnabled) => {
      const shop = await shopWith(whole('login'), LINKS)
      const viewport = { width: 1400, height: 700 }
      const page = await open(`${shop.origin}/login`, { javaScriptEnabled, viewport })
      expect(await page.locator('#all').boundingBox()).toEqual({ x: 0, y: 0, ...viewport })
      expect(await page.getByRole('link').allTextContents()).toEqual(['Cart'])
      await page.getByRole('link').click()
      await page.getByRole('contentinfo').waitFor()
      expect(page.problems).toEqual([])
    },
  )

  test.each([
    { isolated: false, root: 'height: 100%', content: 10, all: 700, page: 700 },
    { isolated: true, root: 'height: 100%', content: 10, all: 700, page: 700 },
    { isolated: true, root: 'height: 100%', content: 2000, all: 700, page: 700 },
    { isolated: false, root: 'color: teal', content: 10, all: 10, page: 700 },
    { isolated: false, root: 'color: teal', content: 2000, all: 2000, page: 2000 },
  ])('passes heights down from html and body as a page of its own does: %j', async (given) => {
    const shop = await shopWith(`import { definePlugin } from 'standin/plugin'
      const Page = () => <div id="all"><div style={{ height: ${given.content} }} /></div>
      export default definePlugin({
        name: 'tall',
        isolated: ${given.isolated},
        css: 'html, body { ${given.root} } #all { height: 100%; overflow: auto }',
        points: { login: { wholePage: true, component: Page } },
      })`)
    const page = await open(`${shop.origin}/login`, { viewport: { width: 1400, height: 700 } })
    expect(await page.locator('#all').boundingBox()).toEqual({ x: 0, y: 0, width: 1400, height: given.all })
    expect(await page.locator('standin-page').boundingBox()).toMatchObject({ height: given.page })
  })

  test('shows what is added to the body later, as a dialog is', async () => {
    const page = await open(`${(await shopWith(whole('login'))).origin}/login`)
    await page.waitForFunction(() => Object.keys(document.querySelector('standin-page style')).length > 0)
    const addDialog = () => document.body.insertAdjacentHTML('beforeend', '<p role="dialog">Hello</p>')
    await expect.poll(() => page.evaluate(addDialog).then(() => page.getByRole('dialog').count())).toBeGreaterThan(0)
  })

  test("is still behind the layout's guard", async () => {
    const shop = await shopWith(whole('account'))
    expect(await shop.fetch('/account')).toMatchObject({ status: 307, text: expect.not.stringContaining('"all"') })
    const page = await open(`${shop.origin}/account`, { extraHTTPHeaders: { cookie: await sessionAt(shop) } })
    expect(await page.locator('body').innerText()).toBe('Cart')
    expect(await page.locator('aside').textContent()).toContain('Signed in as')
  })

  test('is refused where the point does not allow it', async () => {
    const shop = await shopWith()
    await expect(shop.upload(whole('checkout'))).rejects.toThrow(/always shows it inside its header and footer/)
    await shop.upload(whole('checkout').replace('wholePage: true,', ''))
  })
})
