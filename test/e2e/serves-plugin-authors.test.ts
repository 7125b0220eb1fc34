import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { workspace } from '../support/command.js'
import { sharedDemo, shown, useBrowser } from '../support/e2e.js'
import { ADMIN_TOKEN, pluginSource } from '../support/host.js'

const host = sharedDemo()
const open = useBrowser()

async function authorAt(shop) {
  const folder = workspace()
  await folder.must(['login', `http://localhost:${host.port}`, '--tenant', shop.slug, '--token', ADMIN_TOKEN])
  return folder
}

test('from an empty folder, through new, check, pack and push, to a working counter', async () => {
  const shop = await host.newTenant()
  const folder = await authorAt(shop)
  await folder.must(['new', 'home'])
  await folder.must(['check', 'my-home.tsx'])

  folder.install('clsx', 'radix-ui')
  folder.write({
    'parts/counter.css': '.odd { color: rgb(200, 0, 0) }',
    'parts/counter.tsx': `
      import clsx from 'clsx'
      import { Tabs } from 'radix-ui'
      import { useState } from 'react'
      import { island } from 'standin/plugin'
      import './counter.css'

      export const Counter = island(function Counter({ start }: { start: number }) {
        const [count, setCount] = useState(start)
        return (
          <Tabs.Root defaultValue="about">
            <Tabs.List><Tabs.Trigger value="about">About</Tabs.Trigger><Tabs.Trigger value="count">Count</Tabs.Trigger></Tabs.List>
            <Tabs.Content value="count">
              <button className={clsx({ odd: count % 2 })} onClick={() => setCount(count + 1)}>Clicked {count}</button>
            </Tabs.Content>
          </Tabs.Root>
        )
      })`,
    'my-home.tsx': pluginSource(
      'my-home',
      'home: { component: () => <Counter start={2} /> }',
      "capabilities: ['browser']",
      "import { Counter } from './parts/counter'",
    ),
  })
  await folder.must(['pack', 'my-home.tsx', '--out', 'packed.jsx'])
  await folder.must(['check', 'packed.jsx', '--no-pack'])
  await folder.must(['push', 'packed.jsx', '--no-pack', '--activate', '--grant', 'browser'])

  const page = await open(shop.origin)
  await page.locator('[role=tablist][tabindex="0"]').waitFor()
  await page.getByRole('tab', { name: 'Count' }).click()
  await page.getByRole('button', { name: 'Clicked 2' }).click()
  const color = await page.getByRole('button', { name: 'Clicked 3' }).evaluate((node) => getComputedStyle(node).color)
  expect([color, page.problems]).toEqual(['rgb(200, 0, 0)', []])
})

test('dev shows a private preview that reloads at each save, prints its logs and makes no version', async () => {
  const shop = await host.newTenant()
  const folder = await authorAt(shop)
  const save = (text) =>
    folder.write({
      'draft.tsx': pluginSource(
        'draft',
        `home: { component: ({ log }) => { log('saw ${text}'); return <h1>${text}</h1> } }`,
      ),
    })
  save('First')
  const { output } = folder.start(['dev', 'draft.tsx'])
  const printed = expect.poll(() => output.stdout + output.stderr, { timeout: 60_000 })
  await printed.toContain('standin-preview=')

  const page = await open((output.stdout + output.stderr).match(/http\S+standin-preview=\S+/)[0])
  await page.getByRole('heading', { name: 'First' }).waitFor()
  save('Second')
  await page.getByRole('heading', { name: 'Second' }).waitFor()
  await printed.toContain('saw Second')
  expect(shown(await shop.fetch('/'))).toContain('Good things for every day')
  expect((await host.must('GET', `${shop.base}/plugins`)).items).toEqual([])
})

test('the console shows a draft on the real site, and visitors do not see it', async () => {
  const shop = await host.newTenant()
  const page = await open(`http://localhost:${host.port}/standin/tenants/${shop.slug}/points/login`)
  await page.getByLabel('Email').fill('admin@example.com')
  await page.getByLabel('Password', { exact: true }).fill(host.demoPassword())
  await page.keyboard.press('Enter')
  await page.getByRole('button', { name: 'Write a plugin' }).click()
  await page.getByRole('button', { name: 'Open the editor' }).click()
  await page.getByLabel('Source', { exact: true }).getByText('my-login').waitFor()
  await page.frameLocator('[title="The preview"]').locator('main').getByText('This is Shop').waitFor()
  const live = await open(`${shop.origin}/login`)
  await live.getByRole('heading', { name: 'Sign in' }).waitFor()
  expect(await live.locator('main').textContent()).not.toContain('This is Shop')
})

const examples = ['README.md', 'docs/plugins.md'].flatMap((file) =>
  [...readFileSync(file, 'utf8').matchAll(/```tsx\n(.*?)```/gs)]
    .filter(([, source]) => source.includes('definePlugin('))
    .map(([, source]) => [source.match(/name: '(.*?)'/)[1], source]),
)

const EXPECTED = {
  welcome: ['/login', 'Welcome to Shop'],
  'simple-catalog': ['/products?tag=kitchen', 'Clay Mug'],
  newsletter: ['/', 'Subscribe'],
  'plain-login': ['/login', 'value="signIn"'],
  likes: ['/', '0 likes'],
}

test.each(Object.entries(EXPECTED))("the manual's example %s is accepted and renders", async (name, [path, text]) => {
  expect(examples.map(([each]) => each)).toEqual(Object.keys(EXPECTED))
  const shop = await host.newTenant()
  await shop.install(Object.fromEntries(examples)[name])
  expect(shown(await shop.fetch(path))).toContain(text)
})
