/** The console's editing screens around the demo's real pages. */
import { expect, test } from 'vitest'
import { arrive, button, card, field, link, preview, see, violations } from '../console/support.js'
import { sessionAt, sharedDemo, shown, useBrowser } from '../support/e2e.js'

const host = sharedDemo()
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
  page.setDefaultTimeout(SOON.timeout)
  await field(page, 'Password').fill(PASSWORD)
  await button(page, 'Accept the invitation').click()
  await page.getByRole('heading', { name: 'Points' }).waitFor()
  const goTo = (path) => page.goto(`http://localhost:${host.port}/standin${shop.base}${path}`)
  return { shop, page, goTo }
}

const shoot = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` })

/** Holds the screen to every rule of axe-core. With `SCREENSHOTS` set to a folder, it leaves a picture there. */
async function look(page, name) {
  await page.locator('.loading, .stage[aria-busy=true]').first().waitFor({ state: 'detached' })
  await shoot(page, name)
  expect.soft(await violations(page), name).toEqual([])
}

const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40" width="40" height="40">
<circle cx="20" cy="20" r="20" fill="#9a3412"/><path d="M11 27C11 15 19 11 30 11c0 11-5 18-16 17z" fill="#fff7ed"/></svg>`

test('with no code, the admin of an empty shop brands it, builds a home page, publishes it and goes back', async () => {
  const { shop, page } = await newShop()
  async function publish(change, name) {
    await button(page, 'Publish').click()
    await see(card(page, 'What will change'), change)
    await look(page, name)
    await button(page, 'Make it live').click()
    await card(page, 'Live now').waitFor()
  }

  await link(page, 'Name, logo and colours').click()
  await link(page, 'Preview and publish the shared studio-theme at site.theme').click()
  await field(page, 'Shop name').fill('Ember Tea')
  await field(page, 'Upload Logo').setInputFiles({ name: 'leaf.svg', mimeType: '', buffer: Buffer.from(LOGO) })
  await preview(page).locator('header img[src*=leaf]').waitFor()
  if (!(await field(page, 'Accent').isVisible())) await page.getByText('Colours', { exact: true }).click()
  await field(page, 'Accent').fill('#9a3412')
  await field(page, 'Background').fill('#fff7ed')
  const background = (body) => body.evaluate((element) => getComputedStyle(element).backgroundColor)
  await expect.poll(() => background(preview(page)).catch(String), SOON).toBe('rgb(255, 247, 237)')
  await look(page, 'journey-theme')
  await publish('Colours › Accent: #9a3412', 'journey-publish-theme')

  await link(page, 'Back to Points').click()
  await link(page, 'Home page').click()
  await look(page, 'journey-point')
  await link(page, 'Preview and publish the shared studio-home at home').click()
  await button(page, 'Add Text').click()
  await field(page.getByRole('group', { name: 'Text', exact: true }).first(), 'Heading').fill('Picked by hand')
  await button(page, 'Move Text up').click()
  const headings = (body) => body.locator('main :is(h1, h2)').allTextContents()
  const three = ['Good things for every day', 'Picked by hand', 'Our favourites']
  await expect.poll(() => headings(preview(page)).catch(String), SOON).toEqual(three)
  await look(page, 'journey-home')
  await field(page, 'Phone').check()
  await expect.poll(() => preview(page).evaluate(() => innerWidth), SOON).toBe(390)
  await shoot(page, 'journey-phone')
  expect(shown(await shop.fetch('/'))).not.toContain('Picked by hand')
  for (const grant of await page.getByRole('group', { name: 'Capabilities' }).getByRole('checkbox').all())
    await grant.check()
  await publish('Text is added at place 2', 'journey-publish-home')

  const visitor = await open(shop.origin)
  expect(await headings(visitor)).toEqual(three)
  expect(await background(visitor.locator('body'))).toBe('rgb(255, 247, 237)')
  await see(visitor.locator('header'), 'Ember Tea')
  expect(await visitor.locator('header img').evaluate((logo) => logo.naturalWidth)).toBe(40)
  await look(visitor, 'journey-visitor')

  await link(page, 'History').click()
  await see(page, `By ada@${shop.slug}.test`)
  await see(preview(page), 'Picked by hand')
  await look(page, 'journey-history')
  await button(page, 'Preview At the start').click()
  await expect.poll(() => headings(preview(page)).catch(String), SOON).not.toContain('Picked by hand')
  await button(page, 'Restore At the start').click()
  await see(card(page, 'What will change'), 'studio-home (shared) v1 is removed')
  await button(page, 'Make it live').click()
  await see(page, 'The earlier state is live again')
  await visitor.reload()
  expect(await headings(visitor)).not.toContain('Picked by hand')
  await see(visitor.locator('header'), 'Ember Tea')
  expect([page.problems, visitor.problems]).toEqual([[], []])

  await link(page, 'Back to Home page').click()
  await link(page, 'Back to Points').click()
  await arrive(page, 'Points')
  await look(page, 'journey-points')
})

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

const RECEIPT = `import { definePlugin, Original } from 'standin/plugin'

export default definePlugin({
  name: 'receipt',
  settings: {
    heading: { type: 'string', default: 'Nearly yours' },
  },
  points: {
    checkout: {
      component: ({ data, settings }) => (
        <section>
          <h1>{settings.heading}</h1>
          <p>It starts with {data.cart.items[0].name}.</p>
          <Original />
          <p>{data.cart.totlCents}</p>
        </section>
      ),
    },
  },
})
`

test("the code editor knows the demo's data, and its text shows on the real page", async () => {
  const { shop, page, goTo } = await newShop()
  await shop.upload(RECEIPT, 'receipt.tsx')
  await goTo('/editor?plugin=receipt')
  await page.getByRole('button', { name: "Did you mean 'totalCents'?" }).click()
  await see(preview(page), 'It starts with')
  await page.keyboard.press('Control+Space')
  await page.getByRole('option', { name: 'totalCents' }).waitFor()
  await page.locator('.explanation').waitFor()
  await shoot(page, 'editor')
  await field(page, 'Live data').check()
  await see(page.getByRole('alert'), 'receipt failed at line 13')
})

test('a theme that fails shows its line, although it has no place on the page', async () => {
  const { shop, page, goTo } = await newShop()
  await shop.upload(`export default { name: 'dyed', settings: { fail: { type: 'boolean', default: false } }, points: {
  'site.theme': { component({ settings }) { if (settings.fail) throw new Error('No dye'); return null } },
} }`)
  await goTo('/points/site.theme/change?plugin=dyed')
  await field(page, 'Fail').check()
  await see(page.getByRole('alert'), 'dyed failed at line 2')
})
