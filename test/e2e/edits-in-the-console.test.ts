/** The console's editing screens around the demo's real pages. */
import { expect, test } from 'vitest'
import { button, field, preview, see } from '../console/support.js'
import { sessionAt, shown, useBrowser, useHost } from '../support/e2e.js'

const host = useHost({ examples: true })
const open = useBrowser()
const SOON = { timeout: 60_000 }
const PASSWORD = 'a long enough password'

/** A new tenant, and the console as its admin has it. */
async function newShop() {
  const shop = await host.newTenant()
  const invitation = await host.must('POST', `${shop.base}/invitations`, {
    email: `ada@${shop.slug}.test`,
    role: 'admin',
  })
  const page = await open(invitation.url, { viewport: { width: 1440, height: 900 }, locale: 'en-GB' })
  await field(page, 'Password').fill(PASSWORD)
  await button(page, 'Accept the invitation').click()
  await page.getByRole('heading', { name: 'Points' }).waitFor()
  const goTo = (path) => page.goto(`http://localhost:${host.port}/standin${shop.base}${path}`)
  return { shop, page, goTo }
}

const shoot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` })

const CHECKOUT = `export default {
  name: 'quick',
  settings: { label: { type: 'string', default: 'First' } },
  points: {
    checkout: {
      component({ data, settings }) {
        const first = data.cart.items[0].name
        return <div style={{ paddingTop: 2000 }}><h1>{settings.label}: {first}</h1><a href="/products">More</a></div>
      },
    },
  },
}`

test('a page is previewed on its sample, keeps its place, and on an empty cart fails with its line', async () => {
  const { shop, page, goTo } = await newShop()
  await shop.upload(CHECKOUT)
  await goTo('/points/checkout/change?plugin=quick')
  await see(preview(page), /First: \w+/)
  await preview(page).evaluate(async () => {
    while (!Object.keys(document.body).some((key) => key.startsWith('__reactFiber')))
      await new Promise((go) => setTimeout(go, 50))
  })
  await preview(page).getByRole('link', { name: 'More' }).scrollIntoViewIfNeeded()
  const top = await preview(page).evaluate(() => scrollY)
  expect(top).toBeGreaterThan(1000)
  await field(page, 'Label').fill('Second')
  await see(preview(page), /Second: \w+/)
  await expect.poll(() => preview(page).evaluate(() => scrollY), SOON).toBe(top)

  await field(page, 'Live data').check()
  const failure = page.getByRole('alert')
  await see(failure, 'quick failed at line 7')
  await see(failure, /TypeError.*name/)
  await see(failure.locator('[data-tone=bad]'), 'data.cart.items[0].name')
  await shoot(page, 'failure')
  await preview(page).getByRole('link', { name: 'Products' }).first().press('Enter')
  await expect.poll(() => field(page, 'Page to show').inputValue(), SOON).toBe('/products')
  await see(page, 'The plugin is not on this page')
  expect((await page.context().cookies(shop.origin)).map(({ name }) => name)).not.toContain('standin-preview')
})

test('a guarded page is previewed on its sample, and shows nothing that is protected', async () => {
  const { shop, page, goTo } = await newShop()
  await shop.upload(`import { Original } from 'standin/plugin'
export default { name: 'mine', points: { account: {
  component: ({ data, user }) => <><h1>{user.name} has {data.orders.length}</h1><Original /></>,
  action: () => 'Acted',
} } }`)
  await goTo('/points/account/change?plugin=mine')
  await see(preview(page), 'Sam Sample has 1')
  await preview(page).getByRole('link', { name: 'Cart' }).waitFor()
  await shoot(page, 'guarded')
  await field(page, 'Live data').check()
  await see(page, 'nobody is signed in here')

  const linkTo = async (point, plugins, data) =>
    new URL((await host.must('POST', `${shop.base}/previews`, { point, plugins, data })).url).search
  const [sample, original, live, elsewhere] = [
    await linkTo('account', [{ name: 'mine' }], 'sample'),
    await linkTo('account', [], 'sample'),
    await linkTo('account', [{ name: 'mine' }], 'live'),
    await linkTo('home', [], 'sample'),
  ]
  // Even for a customer who is signed in, the account's own layout and page do not run.
  const acme = host.tenant('acme')
  const cookie = await sessionAt(acme)
  expect(shown(await acme.fetch('/account', { headers: { cookie } }))).toContain('Signed in as')
  const { token } = await host.must('POST', `${acme.base}/previews`, { point: 'account', plugins: [], data: 'sample' })
  for (const response of [
    await shop.fetch(`/account${sample}`),
    await shop.fetch(`/account${original}`),
    await acme.fetch(`/account?standin-preview=${token}`, { headers: { cookie } }),
  ]) {
    expect(shown(response)).toContain('It is left out on sample data')
    expect(response.text).not.toMatch(/Signed in as|shopper@|Sign out/)
    expect(response.headers['cache-control']).toContain('no-store')
  }

  const post = { body: new URLSearchParams({ a: '1' }), headers: { origin: shop.origin } }
  for (const response of [
    await shop.fetch('/account'),
    await shop.fetch(`/account${live}`),
    await shop.fetch(`/account${elsewhere}`),
    await shop.fetch(`/account/orders${sample}`),
    await shop.fetch(`/account${sample}`, post),
    await acme.fetch(`/account${sample}`),
  ]) {
    expect(response.headers.location).toMatch(/^\/login/)
  }
})

test("the code editor knows the demo's data, and its text shows on the real page", async () => {
  const { shop, page, goTo } = await newShop()
  await shop.upload(CHECKOUT.replace('{first}', '{first} {data.cart.totlCents ?? 0}'))
  await goTo('/editor?plugin=quick')
  await see(page, "Did you mean 'totalCents'?")
  await see(preview(page), /First: \w+/)
  await field(page, 'Live data').check()
  await see(page.getByRole('alert'), 'quick failed at line 7')
  await shoot(page, 'editor-failure')
})
