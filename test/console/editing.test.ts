import { expect, test } from 'vitest'
import { pagePlugin, SETTINGS_PLUGIN } from './plugins.js'
import {
  arrive,
  ask,
  button,
  card,
  createShop,
  field,
  inspect,
  link,
  menu,
  PATIENCE,
  preview,
  publish,
  see,
  signIn,
  site,
  useConsole,
} from './support.js'

useConsole()

async function shopWithHeadings(tenant, ...headings) {
  const shop = await createShop(tenant)
  await shop.upload(pagePlugin())
  for (const heading of headings) await shop.activate('home', { name: 'welcome', settings: { heading } })
  return shop
}

const liveHeading = async (shop) => (await shop.point('home')).plugins[0]?.settings.heading

test('the preview follows each edit, and edits outlive a reload, going back and the session', async () => {
  const shop = await shopWithHeadings('follows', 'Live')
  const page = await shop.open('/points/home')
  await link(page, 'Change').click()
  await see(preview(page), 'Live one')
  await field(page, 'Heading').fill('Edited')
  await see(preview(page), 'Edited one')
  await field(page, 'Phone').check()
  await expect.poll(() => preview(page).evaluate(() => innerWidth), PATIENCE).toBe(390)
  await field(page, 'Plugin').selectOption('')
  await see(preview(page), 'The original page')
  await field(page, 'Plugin').selectOption('welcome')

  await page.reload()
  await see(preview(page), 'Edited one')
  await page.goBack()
  await link(page, 'Change').click()
  await see(page, 'These are your edits from before')
  await see(preview(page), 'Edited one')
  await page.context().clearCookies()
  await field(page, 'Heading').fill('Edited again')
  await see(page, 'your edits are safe')
  await inspect(page, 'session-ended')
  await signIn(page, 'ada@follows.test')
  await see(preview(page), 'Edited again one')

  const dialog = await ask(page, 'Get a link', 'Make the link')
  const { search } = new URL(await field(dialog, 'Preview link').inputValue())
  await button(dialog, 'Done').click()
  await ask(page, 'Discard changes', 'Discard changes')
  await see(preview(page), 'Live one')
  expect(await shop.visit(`/${search}`)).toContain('Edited again one')
  expect([await liveHeading(shop), await page.evaluate(() => sessionStorage.length)]).toEqual(['Live', 0])
})

test('a secret is not stored in the browser, and a setting that does not fit marks the preview', async () => {
  const shop = await createShop('secret')
  await shop.upload(SETTINGS_PLUGIN)
  const page = await shop.open('/points/login/change?plugin=branded-login')
  await see(preview(page), 'Welcome back')
  await field(page, 'API key').fill('key-that-is-secret')
  await field(page, 'Heading').fill('Kept')
  await see(preview(page), 'Kept')
  const stored = await page.evaluate(() => JSON.stringify({ ...sessionStorage }))
  expect(stored).toContain('Kept')
  expect(stored + (await preview(page).textContent())).not.toContain('key-that-is-secret')
  await field(page, 'Shop code').fill('abc')
  await see(card(page, 'Preview'), 'The preview is out of date')
})

test('a shared plugin is chosen beside an own one of the same name', async () => {
  const shop = await shopWithHeadings('both', 'Own')
  await site.api('POST /shared/plugins', {
    query: { filename: 'a.tsx', offer: 'none' },
    body: pagePlugin({ mark: 'shared' }),
  })
  await site.api('PATCH /shared/plugins/{name}', { name: 'welcome', body: { offer: ['both'] } })
  const page = await shop.open('/points/home/change')
  await field(page, 'Plugin').selectOption('shared:welcome')
  await see(preview(page), 'Hello shared')
  await publish(page)
  await arrive(page, 'home')
  expect((await shop.point('home')).plugins).toMatchObject([{ shared: true, followsLatest: true }])
})

test('a double click rolls back one step', async () => {
  const shop = await shopWithHeadings('double', 'First', 'Second', 'Third')
  const page = await shop.open('/points/home')
  await button(page, 'Roll back').waitFor()
  // The clock stands still, so the second click is a quick one however busy the machine is.
  await page.evaluate(() => Object.assign(performance, { now: () => 0 }))
  await button(page, 'Roll back').click()
  await see(page, 'Rolled back')
  await button(page, 'Roll back').click()
  expect(await button(page, 'Roll back').getAttribute('aria-busy')).toBe('false')
  expect(await liveHeading(shop)).toBe('Second')
  await page.evaluate(() => Object.assign(performance, { now: () => 2000 }))
  await button(page, 'Roll back').click()
  await expect.poll(() => liveHeading(shop), PATIENCE).toBe('First')
})

test('each place that names a state says how its settings differ, and a schedule warns of the rollout', async () => {
  const shop = await shopWithHeadings('differs', 'First', 'Second')
  const page = await shop.open('/points/home')
  await see(card(page, 'Live now'), 'Heading: Second → First')
  async function review(heading) {
    await link(page, 'Change').click()
    await field(page, 'Heading').fill(heading)
    await button(page, 'Publish').click()
    await see(card(page, 'What will change'), `Heading: Second → ${heading}`)
  }
  await review('Tried')
  await field(page, 'Now, for some visitors').check()
  await button(page, 'Start the rollout').click()
  await see(card(page, 'Rollout'), 'Heading: Second → Tried')

  await review('Planned')
  await field(page, 'At a set time').check()
  await see(page, 'it ends the rollout that is under way')
  await field(page, 'Date and time').fill('2099-01-15T09:30')
  await inspect(page, 'publish')
  await button(page, 'Schedule it').click()
  await see(card(page, 'Scheduled'), 'Heading: Second → Planned')
  await see(card(page, 'Rollout'), 'A scheduled change ends this rollout on 15 Jan 2099, 09:30')
  await inspect(page, 'point-differences')
  await menu(page, 'Audit')
  await see(page, 'Heading: First → Second')
})

test('an earlier state shows who made it, and is previewed and restored', async () => {
  const shop = await shopWithHeadings('history', 'First', 'Second')
  const page = await shop.open('/points/home')
  await link(page, 'History').click()
  await see(preview(page), 'Second one')
  const states = page.getByRole('list', { name: 'States' }).locator('> li')
  await see(states.nth(0), 'Heading: First → Second')
  await see(states.nth(1), 'By ada@history.test')
  await states.nth(1).getByRole('button', { name: 'Preview' }).click()
  await see(preview(page), 'First one')
  await inspect(page, 'history')
  await states.nth(1).getByRole('button', { name: 'Restore' }).click()
  await see(card(page, 'What will change'), 'Heading: Second → First')
  await inspect(page, 'restore')
  await button(page, 'Make it live').click()
  await see(states.nth(0), 'Heading: Second → First')
  expect(await shop.visit('/')).toContain('First one')
})

test('the code editor marks a type error, completes and explains, and only it loads TypeScript', async () => {
  const shop = await createShop('types')
  await shop.upload(
    pagePlugin({ point: 'product' })
      .replace('{ settings,', '{ data, tenant, settings,')
      .replace('one</h1>', '{data.product.cnts ?? 0}</h1>'),
  )
  const page = await shop.open('/points/product')
  const loaded = []
  page
    .context()
    .on('request', (request) => /files\/(worker|typescript)-/.test(request.url()) && loaded.push(request.url()))
  await link(page, 'welcome').click()
  await link(page, 'Edit').waitFor()
  expect(loaded).toEqual([])
  await link(page, 'Edit').click()
  await see(page.locator('.cm-lintRange-error'), 'cnts')
  expect(loaded).not.toEqual([])
  await page.getByRole('button', { name: /Line 13: Property 'cnts' does not exist.*Did you mean 'cents'/ }).click()
  for (const key of ['Delete', 'Delete', 'Delete', 'Delete', 'Control+Space']) await page.keyboard.press(key)
  await expect
    .poll(() => page.getByRole('listbox').getByRole('option').allTextContents(), PATIENCE)
    .toEqual(['cents', 'id', 'name'])
  await see(page.locator('.explanation'), 'cents: number')
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/completion.png` })
  await page.getByRole('option', { name: 'cents' }).click()
  await see(page, 'No problems')
  await field(page, 'Source').getByText('heading').last().hover()
  await see(page.locator('.explanation'), 'heading: string')
})

test("saving over a colleague's newer version warns, with what they changed", async () => {
  const shop = await shopWithHeadings('overtaken')
  const page = await shop.open('/editor?plugin=welcome&version=1')
  await field(page, 'Source').pressSequentially('// Mine\n')
  await shop.upload(pagePlugin({ mark: 'theirs' }))
  await button(page, 'Save as a new version').click()
  await see(page, 'Version 2 is newer than what you edited')
  await see(page.getByRole('dialog').locator('ins'), 'theirs')
  await inspect(page, 'overtaken')
  expect(
    (await shop.admin('GET /tenants/{tenant}/plugins/{name}', { tenant: shop.tenant, name: 'welcome' })).versions,
  ).toHaveLength(2)
  await button(page, 'Save anyway').click()
  await see(page, 'Saved as version 3')
})
