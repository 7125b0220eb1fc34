import { expect, test } from 'vitest'
import { PASSWORD } from '../support/server.js'
import { ISLAND_PLUGIN, pagePlugin, SETTINGS_PLUGIN, slotPlugin } from './plugins.js'
import {
  arrive,
  ask,
  button,
  card,
  createShop,
  field,
  fill,
  inspect,
  link,
  menu,
  open,
  PATIENCE,
  preview,
  publish,
  see,
  site,
  useConsole,
} from './support.js'

useConsole()

test('an invited admin uploads a file, previews it, makes it live, and rolls back', async () => {
  const shop = await createShop('journey')
  const body = { email: 'sam@journey.test', role: 'admin' } as const
  const invitation = await shop.admin('POST /tenants/{tenant}/invitations', { tenant: shop.tenant, body })
  const page = await open(invitation.url)
  await fill(page, { 'Your name': 'Sam', Password: PASSWORD })
  await inspect(page, 'invitation')
  await button(page, 'Accept the invitation').click()
  await link(page, 'home').click()
  await see(page, 'no plugin of your own for this point')
  await inspect(page, 'point-empty')

  await link(page, 'Upload a file').click()
  await see(page, 'No plugins of your own yet')
  await inspect(page, 'plugins-empty')
  await page
    .locator('[type=file]')
    .setInputFiles({ name: 'Welcome (2).TSX', mimeType: '', buffer: Buffer.from(pagePlugin()) })
  await see(page, 'Saved as version 1 of welcome')
  await link(page, 'Preview and publish welcome at home').click()
  await see(preview(page), 'Hello one')
  await expect.poll(() => preview(page).evaluate(() => innerWidth), PATIENCE).toBe(1280)
  await inspect(page, 'preview')
  expect(await shop.visit('/')).toContain('The original page')

  await field(page, 'Heading').fill('Good morning')
  await see(preview(page), 'Good morning one')
  await publish(page)
  await see(card(page, 'Live now'), 'Good morning')
  expect(await shop.visit('/')).toContain('Good morning one')

  await shop.upload(pagePlugin({ mark: 'two' }))
  await link(page, 'Change').click()
  await field(page, 'Version').selectOption('2')
  await publish(page)
  await see(card(page, 'Live now'), 'welcome v2')
  expect(await shop.visit('/')).toContain('Good morning two')
  await button(page, 'Roll back').click()
  await see(page, 'Rolled back. Live now: welcome v1')
  expect(await shop.visit('/')).toContain('Good morning one')

  await link(card(page, 'Live now'), 'welcome v1').click()
  const refusal = await ask(page, 'Delete plugin', 'Delete plugin')
  await see(refusal.getByRole('alert'), 'home')
  await button(refusal, 'Cancel').click()
  await link(page, 'home').click()
  await link(page, 'Change').click()
  await field(page, 'Plugin').selectOption('')
  await publish(page)
  await see(card(page, 'Live now'), 'The original page.')
  expect(await shop.visit('/')).toContain('The original page')
  await link(page, 'welcome').click()
  await ask(page, 'Delete version', 'Delete version')
  await card(page, 'Version 1').waitFor()
  await ask(page, 'Delete plugin', 'Delete plugin')
  await see(page, 'No plugins of your own yet')

  await menu(page, 'Audit')
  await see(page.locator('tr', { hasText: 'Rolled back home' }), 'sam@journey.test')
  await inspect(page, 'audit')
  await page.goto(invitation.url)
  await arrive(page, 'This link does not work')
  await inspect(page, 'used-link')
})

test('settings are checked, capabilities must be granted, and a secret is never shown again', async () => {
  const shop = await createShop('settings')
  await shop.upload(SETTINGS_PLUGIN)
  const page = await shop.open('/points/login')
  await link(page, 'Preview and publish branded-login at login').click()
  await fill(page, { Heading: 'A heading that is much too long', Columns: '9', 'Shop code': 'abc' })
  await button(page, 'Publish').click()
  for (const text of ['at most 20 characters', 'less than or equal to 4', 'This is needed', 'Tick this']) {
    await see(page, text)
  }
  await see(page, 'What is in stock')
  await inspect(page, 'change')

  await fill(page, { Heading: 'Hi', Columns: '3', 'API key': 'key-that-is-secret' })
  await button(page, 'Add to Links').click()
  await field(page, 'Links 1').fill('/help')
  await field(page, 'Layout').selectOption('centred')
  for (const grant of ['Store data', "Use the site's inventory service", 'Contact api.example.com'])
    await field(page, grant).check()
  await publish(page)
  await see(page.getByRole('dialog').getByRole('alert'), '"code" cannot be "abc"')
  await button(page, 'Keep editing').click()
  expect((await shop.point('login')).plugins).toEqual([])
  await field(page, 'Shop code').fill('TEA')
  await publish(page)
  await see(page, 'Set, and kept secret')
  await inspect(page, 'point')

  await link(page, 'Change').click()
  await see(page, 'A value is saved')
  expect(await field(page, 'API key').inputValue()).toBe('')
  expect(await page.content()).not.toContain('key-that-is-secret')
  await field(page, 'Show logo').check()
  await publish(page)
  await arrive(page, 'login')
  expect(JSON.parse((await shop.visit('/login')).replace(/.*<pre>|<\/pre>/g, ''))).toEqual({
    heading: 'Hi',
    accentColor: '#0f766e',
    columns: 3,
    layout: 'centred',
    showLogo: true,
    links: ['/help'],
    code: 'TEA',
    apiKey: 'key-that-is-secret',
  })
})

test("the grant screen says that browser code runs with the visitor's rights", async () => {
  const shop = await createShop('islands')
  await shop.upload(ISLAND_PLUGIN)
  const page = await shop.open('/points/product/change?plugin=counter')
  await see(page, "This code runs with the visitor's rights on the site of Acme Tea")
  expect(await field(page, "Run code in visitors' browsers").isChecked()).toBe(false)
})

test('a latest version that asks for more waits for approval, and an unrelated change does not release it', async () => {
  const shop = await createShop('held')
  await shop.upload(pagePlugin())
  await shop.activate('home', { name: 'welcome', version: 'latest' })
  await shop.upload(pagePlugin({ mark: 'two', capabilities: ['storage'] }))
  const page = await shop.open('/points')
  await see(page, 'Needs approval')
  await link(page, 'home').click()
  await see(page, 'Store data')
  await inspect(page, 'held-back')
  await link(page, 'Change').click()
  expect(await field(page, 'Version').inputValue()).toBe('1')
  await link(page, 'Back to home').click()

  await link(page, 'Review and approve').click()
  await field(page, 'Store data').check()
  expect(await shop.visit('/')).toContain('Hello one')
  await publish(page)
  await see(card(page, 'Live now'), 'Follows the latest')
  expect(await shop.visit('/')).toContain('Hello two')
})

test("a slot's plugins are added, ordered and removed", async () => {
  const shop = await createShop('slots')
  for (const name of ['sale', 'shipping', 'cookies']) await shop.upload(slotPlugin(name))
  const page = await shop.open('/points/site.banner/change')
  for (const name of ['sale', 'shipping', 'cookies']) await button(page, `Add ${name}`).click()
  await button(page, 'Move cookies up').click()
  await button(page, 'Remove sale').click()
  await inspect(page, 'change-slot')
  await publish(page)
  await arrive(page, 'site.banner')
  expect((await shop.point('site.banner')).plugins.map(({ name }) => name)).toEqual(['cookies', 'shipping'])
})

test("two admins who edit at once get a conflict that shows the other's change and keeps their own", async () => {
  const shop = await createShop('conflict')
  await shop.upload(pagePlugin())
  await shop.activate('home', { name: 'welcome' })
  const page = await shop.open('/points/home/change')
  await field(page, 'Heading').fill('Mine')
  await shop.activate('home', { name: 'welcome', settings: { heading: 'Theirs' } })
  // Coming back to the tab reads the point again, which must not hide the conflict.
  await Promise.all([
    page.waitForResponse(/points\/home$/),
    page.evaluate(() => window.dispatchEvent(new Event('online'))),
  ])
  await button(page, 'Publish').click()
  await see(page, 'Someone changed this point')
  await see(page, 'Theirs')
  await inspect(page, 'conflict')
  expect(await shop.visit('/')).toContain('Theirs one')
  await button(page, 'Make it live anyway').click()
  await arrive(page, 'home')
  expect(await shop.visit('/')).toContain('Mine one')
})

test('an admin invites a member, changes their role and removes them', async () => {
  const shop = await createShop('members')
  await site.addMember('members', 'dev@members.test', 'developer')
  const page = await shop.open('/members')
  const dialog = await ask(page, 'Invite someone', 'Create invitation', { Email: 'new@members.test' })
  expect(await field(dialog, 'Link').inputValue()).toContain('/standin/invitation#')
  await inspect(page, 'invited')
  await button(dialog, 'Done').click()
  await inspect(page, 'members')
  await ask(page, 'Withdraw the invitation of new@members.test', 'Withdraw invitation')
  await see(page, 'Nobody is waiting')

  await button(page, 'Change role of dev@members.test').click()
  await field(dialog, 'Admin').check()
  await button(dialog, 'Save role').click()
  await see(page.getByRole('row', { name: 'dev@members.test' }), 'Admin')
  await ask(page, 'Remove dev@members.test', 'Remove member')
  await see(page, 'The member is removed')
  const { items } = await shop.admin('GET /tenants/{tenant}/members', { tenant: 'members' })
  expect(items.map(({ email }) => email)).toEqual(['ada@members.test'])
})
