import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { LISTENER_PLUGIN, pagePlugin } from './plugins.js'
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
  publish,
  see,
  site,
  useConsole,
} from './support.js'

useConsole()

test('a rollout shows the figures of both sides, and can be widened, stopped and finished', async () => {
  const shop = await createShop('rollout')
  await shop.upload(pagePlugin())
  await shop.activate('home', { name: 'welcome' })
  await shop.upload(pagePlugin({ mark: 'two' }))
  const page = await shop.open('/points/home')
  async function start() {
    await link(page, 'Preview and publish welcome at home').click()
    await button(page, 'Publish').click()
    await field(page, 'Now, for some visitors').check()
    await field(page, 'Percentage of visitors').fill('50')
    await button(page, 'Start the rollout').click()
    await see(page, 'New: 50% of visitors')
  }
  await start()
  const pages = []
  for (let visitor = 1; visitor <= 30; visitor++) pages.push(await shop.visit('/', visitor))
  const onNewSide = pages.filter((html) => html.includes('Hello two')).length
  await page.reload()
  const requests = () => page.locator('.side .figures > :first-child dd').allTextContents()
  await expect.poll(requests, PATIENCE).toEqual([String(onNewSide), String(30 - onNewSide)])
  await inspect(page, 'rollout')

  await ask(page, 'Change percentage', 'Save percentage', { 'Percentage of visitors': '100' })
  await see(page, 'Stable: 0% of visitors')
  expect(await shop.visit('/')).toContain('Hello two')
  await button(page, 'Stop the rollout').click()
  await see(page, 'The rollout is stopped')
  expect(await shop.visit('/')).toContain('Hello one')
  await start()
  await ask(page, 'Give to everyone', 'Make it live for everyone')
  await see(card(page, 'Live now'), 'welcome v2')
  expect((await shop.point('home')).rollout).toBeNull()
})

test("a change is scheduled in the admin's time zone, and called off", async () => {
  const shop = await createShop('schedule')
  await shop.upload(pagePlugin())
  const page = await shop.open('/points/home/change?plugin=welcome&version=1')
  await button(page, 'Publish').click()
  await field(page, 'At a set time').check()
  await field(page, 'Date and time').fill('2001-01-15T09:30')
  await button(page, 'Schedule it').click()
  await see(page, /must be in the future. It is now \d+ \w+ \d{4}, \d\d:\d\d CES?T/)
  await field(page, 'Date and time').fill('2099-01-15T09:30')
  await button(page, 'Schedule it').click()
  await see(card(page, 'Scheduled'), 'welcome v1')
  await inspect(page, 'scheduled')
  expect(await shop.point('home')).toMatchObject({ plugins: [], schedules: [{ at: '2099-01-15T08:30:00.000Z' }] })
  await ask(page, 'Call off the change of 15 Jan 2099, 09:30', 'Call it off')
  await see(page, 'The change is called off')
  expect((await shop.point('home')).schedules).toEqual([])
})

test('a suspended version is shown as such, leads to the failing line, and is resumed', async () => {
  const shop = await createShop('health')
  await shop.upload(pagePlugin())
  await shop.activate('home', { name: 'welcome' })
  const page = await shop.open('/health')
  await see(page, 'No requests in this period')
  await shop.visit('/?say=Brewing', 1)
  for (let visitor = 2; visitor <= 6; visitor++) await shop.visit('/?fail', visitor)
  await page.reload()
  await see(page, 'welcome v1 is suspended at home')
  await field(page, 'Plugin').selectOption('welcome')
  await field(page, 'Version').selectOption('1')
  await see(page, '5 (83.3%)')
  await page.getByText('Show as a table').click()
  await inspect(page, 'health')
  await button(page, 'Resume now').click()
  await see(page, 'welcome is resumed')
  expect(await shop.visit('/')).toContain('Hello one')

  await link(page, 'See the errors').click()
  await see(page, 'Brewing')
  await see(page, 'The kettle is empty')
  await inspect(page, 'logs')
  await field(page, 'Search logs').fill('kettle')
  await page.getByText('Brewing').waitFor({ state: 'detached' })
  await link(page, 'welcome v1, line 12').first().click()
  await see(card(page, 'Source').locator('[data-tone=bad]'), 'throw new Error')
})

test('a failed event is replayed, and what its listener stored is browsed and exported', async () => {
  const shop = await createShop('events')
  await site.api('PUT /tenants/{tenant}/limits', { tenant: 'events', body: { overrides: { eventAttempts: 1 } } })
  await shop.upload(LISTENER_PLUGIN)
  const ledger = { name: 'ledger', grant: ['storage', 'events'] }
  await shop.activate('order.placed', { ...ledger, settings: { broken: true } })
  await shop.placeOrder('tea-1')
  await shop.placeOrder('tea-2')
  await shop.placeOrder('tea-3')
  const failed = async () => (await shop.admin('GET /tenants/{tenant}/failed-deliveries', { tenant: 'events' })).items
  await expect.poll(failed, PATIENCE).toHaveLength(3)
  const page = await shop.open('/failed-events')
  await see(page, 'No room for tea-1')
  await inspect(page, 'failed-events')

  await shop.activate('order.placed', ledger)
  await page.getByRole('row', { name: 'tea-1' }).getByRole('button', { name: 'Replay' }).click()
  await see(page, 'queued again')
  await page.getByRole('row', { name: 'tea-2' }).getByRole('button', { name: 'Discard' }).click()
  await button(page, 'Discard event').click()
  await see(page, 'The event is discarded')
  await ask(page, 'Replay all', 'Replay all')
  await see(page, 'No failed events')

  const stored = async () => (await shop.admin('GET /tenants/{tenant}/storage', { tenant: 'events' })).items
  await expect.poll(stored, PATIENCE).toMatchObject([{ documents: 2 }])
  await menu(page, 'Storage')
  await link(page, 'orders').waitFor()
  await inspect(page, 'storage')
  await link(page, 'orders').click()
  await see(page, 'Order tea-1')
  await inspect(page, 'documents')
  const [download] = await Promise.all([page.waitForEvent('download'), link(page, 'Export').click()])
  const lines = readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\n')
  expect(lines.map((line) => JSON.parse(line).value.note)).toEqual(['Order tea-1', 'Order tea-3'])

  await menu(page, 'Points')
  await link(page, 'custom:order.noted').waitFor()
  await inspect(page, 'points')
  await link(page, 'custom:order.noted').click()
  await link(page, 'Publish ledger at custom:order.noted').click()
  for (const grant of ['Store data', 'Send events']) await field(page, grant).check()
  await publish(page)
  await arrive(page, 'custom:order.noted')
  expect((await shop.point('custom:order.noted')).plugins).toMatchObject([{ name: 'ledger' }])
})
