import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { sharedDemo, shown, useBrowser } from '../support/e2e.js'
import { ADMIN_TOKEN, cookiesOf, pluginSource } from '../support/host.js'

const host = sharedDemo()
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

test("a shared plugin runs in each tenant's browser with that tenant's settings, and a release changes it for all", async () => {
  const files = (word) => ({
    'plugin.tsx': `import Counter from './counter'
export default { name: 'front', capabilities: ['browser'], settings: { who: { type: 'string' } }, css: 'h1 { color: rgb(1, 2, 3) }',
  points: { home: { loader: () => 'SERVER-ONLY'.length, component: ({ settings }) => <><h1>${word} {settings.who}</h1><Counter /></> } } }`,
    'counter.tsx': `'use client'
import { useEffect, useState } from 'react'
export default function Counter() {
  const [count, setCount] = useState(0)
  useEffect(() => setCount(1), [])
  return <button onClick={() => setCount(count + 1)}>${word} counts {count}</button>
}`,
  })
  const { must, write } = workspace(files('One'), {
    STANDIN_URL: `http://localhost:${host.port}`,
    STANDIN_TOKEN: ADMIN_TOKEN,
  })
  await must(['shared', 'push', 'plugin.tsx'])
  const shops = [await host.newTenant(), await host.newTenant()]
  for (const { base, slug } of shops) {
    const plugins = [{ name: 'front', shared: true, settings: { who: slug }, grant: ['browser'] }]
    await host.must('PUT', `${base}/points/home`, { plugins })
  }
  async function expectEverywhere(word) {
    for (const shop of [...shops, ...shops]) expect(shown(await shop.fetch('/'))).toContain(`${word} ${shop.slug}</h1>`)
  }
  await expectEverywhere('One')
  write(files('Two'))
  await must(['shared', 'push', 'plugin.tsx'])
  await expectEverywhere('Two')

  const page = await open(shops[1].origin)
  await page.getByRole('button', { name: 'Two counts 1' }).click()
  await page.getByRole('button', { name: 'Two counts 2' }).waitFor()
  expect(await page.locator('h1').evaluate((heading) => getComputedStyle(heading).color)).toBe('rgb(1, 2, 3)')
  expect(page.problems).toEqual([])
  const loaded = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
  )
  const script = loaded.find((path) => /^\/api\/standin\/assets\/.*\.js$/.test(path))
  const { text } = await shops[1].fetch(script)
  expect(text).toContain('counts')
  expect(text).not.toMatch(/SERVER-ONLY|sourceMappingURL/)

  await must(['shared', 'take-back', 'front'])
  await expectEverywhere('One')
})
