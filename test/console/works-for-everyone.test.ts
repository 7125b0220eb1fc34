import type { Locator, Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { PASSWORD } from '../support/server.js'
import { pagePlugin } from './plugins.js'
import {
  arrive,
  button,
  card,
  consoleUrl,
  createShop,
  field,
  inspect,
  link,
  menu,
  open,
  PATIENCE,
  see,
  signIn,
  site,
  useConsole,
} from './support.js'

useConsole({
  consoleUser: ({ headers }) =>
    headers.get('cookie') === 'host=jo' ? { email: 'jo@host.test', roles: { hosted: 'developer' } } : null,
})

async function tabTo(page: Page, target: Locator) {
  await target.waitFor()
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return
    await page.keyboard.press('Tab')
  }
  throw new Error(`Tab does not reach ${target}`)
}

async function press(page: Page, target: Locator, key = 'Enter') {
  await tabTo(page, target)
  await page.keyboard.press(key)
}

const focused = (page: Page) => page.evaluate(() => document.activeElement?.textContent)

test('with the keyboard alone, an admin signs in, writes a plugin, makes it live and rolls back', async () => {
  const shop = await createShop('keys')
  const page = await open(consoleUrl())
  await tabTo(page, field(page, 'Email'))
  await page.keyboard.type('ada@keys.test')
  await page.keyboard.press('Tab')
  await page.keyboard.type(`${PASSWORD}\n`)
  await press(page, link(page, 'home'))
  await arrive(page, 'home')
  await expect.poll(() => focused(page), PATIENCE).toBe('home')

  await press(page, button(page, 'Write a plugin'))
  await page.getByRole('dialog').waitFor()
  await page.keyboard.press('Escape')
  await page.getByRole('dialog').waitFor({ state: 'detached' })
  expect(await focused(page)).toBe('Write a plugin')
  await page.keyboard.press('Enter')
  await see(page.getByRole('dialog'), 'The front page')
  await press(page, button(page, 'Open the editor'))

  await tabTo(page, field(page, 'Source'))
  await page.keyboard.type('// Ours\n')
  await page.keyboard.press('ControlOrMeta+s')
  await see(page, 'Saved as version 1')
  await page.keyboard.press('Escape')
  await page.keyboard.press('Shift+Tab')
  await press(page, link(page, 'Preview and publish my-home at home'))
  await tabTo(page, field(page, 'Heading'))
  await page.keyboard.type('No mouse\n')
  await press(page, button(page, 'Make it live'))
  await see(card(page, 'Live now'), 'No mouse')
  expect(await shop.visit('/')).toContain('No mouse')
  await press(page, button(page, 'Roll back'), 'Space')
  await see(page, 'Rolled back')
  expect(await shop.visit('/')).not.toContain('No mouse')
})

test('on a phone the menu opens, and closes on the way to a screen', async () => {
  const page = await (await createShop('phone')).open('/points')
  await page.setViewportSize({ width: 360, height: 740 })
  await button(page, 'Menu').click()
  await menu(page, 'Logs')
  await see(page, 'Nothing is logged')
  expect(await page.getByRole('navigation').isVisible()).toBe(false)
})

test('hostile text stays text, and breaks no layout', async () => {
  const hostile = `<img src=x onerror=alert(1)><script>alert(1)</script>${'W'.repeat(90)}`
  const text = JSON.stringify(hostile)
  const shop = await createShop('hostile', hostile)
  await shop.admin('PATCH /account', { body: { name: hostile } })
  await shop.upload(`export default {
    name: '${'w'.repeat(64)}', description: ${text}, capabilities: ['storage'],
    settings: { a: { type: 'string', title: ${text}, description: ${text}, default: ${text} }, b: { enum: [${text}], default: ${text} } },
    points: {
      home: { component({ log }) { log(${text}); return <p>Hi</p> } },
      'order.placed': { on: ({ data, storage }) => storage.collection('notes').put(data.id, ${text}) },
    },
  }`)
  const name = 'w'.repeat(64)
  for (const point of ['home', 'order.placed']) await shop.activate(point, { name, grant: ['storage'] })
  await shop.visit('/')
  await shop.placeOrder(hostile)
  const page = await shop.open('/points')
  await page.setViewportSize({ width: 360, height: 740 })
  const paths = [
    '/logs',
    '/points/home',
    '/points/home/change',
    '/plugins',
    `/plugins/${name}`,
    '/members',
    '/settings',
    `/storage/${name}/notes`,
  ]
  for (const path of paths) {
    await page.goto(shop.url(path))
    await see(page.getByRole('main'), hostile)
    expect(await page.locator('body :is(img, script)').count(), path).toBe(0)
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(360)
  }
})

test('a server that cannot be reached is reported, and trying again works', async () => {
  const shop = await createShop('offline')
  const page = await shop.open('/points')
  await link(page, 'home').waitFor()
  await page.context().setOffline(true)
  await menu(page, 'Members')
  await see(page, 'The server cannot be reached')
  await inspect(page, 'offline')
  await page.route('**/members*', (route) => route.fulfill({ status: 502, body: 'Bad gateway' }))
  await page.context().setOffline(false)
  await see(page, 'status 502')
  await page.unrouteAll()
  await button(page, 'Try again').first().click()
  await see(page.getByRole('main'), 'ada@offline.test')
})

test('a session that ends while editing leads to the sign-in and back, with the text kept', async () => {
  const shop = await createShop('expiry')
  await shop.upload(pagePlugin())
  const page = await shop.open('/editor?plugin=welcome&version=1')
  await field(page, 'Source').pressSequentially('// Half done\n')
  await page.context().clearCookies()
  await page.keyboard.press('ControlOrMeta+s')
  await see(page, 'your edits are safe')
  await signIn(page, 'ada@expiry.test')
  await see(field(page, 'Source'), 'Half done')
})

test("under a host's base path, files, links and the API all carry it", async () => {
  await createShop('based')
  const page = await open('about:blank')
  const strays: string[] = []
  await page.route('**', async (route) => {
    const { pathname, search } = new URL(route.request().url())
    if (!pathname.startsWith('/shop/')) strays.push(pathname)
    await route.continue({ url: `http://localhost:${site.port}${pathname.replace('/shop', '')}${search}` })
  })
  await page.goto(`http://localhost:${site.port}/shop/standin/tenants/based/points`)
  await signIn(page, 'ada@based.test')
  await link(page, 'login').click()
  await arrive(page, 'login')
  expect(new URL(page.url()).pathname).toBe('/shop/standin/tenants/based/points/login')
  expect(strays).toEqual([])
})

test('someone whom the host signs in is asked for no password, and is offered none', async () => {
  await createShop('hosted')
  const page = await open(consoleUrl(), 'host=jo')
  await arrive(page, 'Points')
  await menu(page, 'Account')
  await see(page, "the host's own sign-in")
  expect(await page.getByRole('button').count()).toBe(0)
})
