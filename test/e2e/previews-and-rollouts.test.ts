import { expect, test } from 'vitest'
import { shown, useBrowser, useHost } from '../support/e2e.js'
import { cookiesOf, pluginSource } from '../support/host.js'

const host = useHost()
const open = useBrowser()
const home = (text) =>
  pluginSource('front', `home: { component: ({ request }) => <h1>${text}{String(request.query)}</h1> }`)

test('a preview shows on the real site to its holder alone, until it is left', async () => {
  const shop = await host.newTenant()
  await shop.upload(home('Previewed'))
  const page = await open((await shop.previewOf('home', { name: 'front' })).url)
  expect(await page.locator('h1').textContent()).toBe('Previewed')
  expect(shown(await shop.fetch('/'))).toContain('Good things for every day')

  await page.getByRole('link', { name: 'Cart' }).click()
  await page.getByRole('heading', { name: 'Your cart' }).waitFor()
  await page.getByRole('link', { name: 'Corner Shop' }).click()
  await page.getByRole('heading', { name: 'Previewed' }).waitFor()
  await page.getByRole('link', { name: 'Leave' }).click()
  await page.getByRole('heading', { name: 'Good things for every day' }).waitFor()
  await page.goto(shop.origin)
  expect(await page.locator('h1').textContent()).toBe('Good things for every day')
})

test('a rollout keeps each visitor on one side', async () => {
  const shop = await host.newTenant()
  await shop.upload(home('New'))
  await host.must('PUT', `${shop.base}/points/home/rollout`, { plugins: [{ name: 'front' }], percent: 50 })
  const sides = new Set()
  for (let visitor = 0; visitor < 30; visitor++) {
    const first = await shop.fetch('/')
    const again = await shop.fetch('/', { headers: { cookie: cookiesOf(first) } })
    const [side, sideAgain] = [first, again].map((response) => shown(response).includes('<h1>New'))
    expect(sideAgain).toBe(side)
    expect(again.headers['cache-control']).toContain('no-store')
    sides.add(side)
  }
  expect(sides.size).toBe(2)
})
