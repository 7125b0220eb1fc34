import { describe, expect, test } from 'vitest'
import { hydrated, sharedDemo, shown, useBrowser, wasReloaded } from '../support/e2e.js'
import { pluginSource } from '../support/host.js'
import { testClientModules } from './client-modules.js'

const host = sharedDemo()
const open = useBrowser()

describe('client modules', () => testClientModules(host, open))

const ISLANDS = pluginSource(
  'islands',
  `checkout: {
    loader: () => 'MARKER-loader'.length,
    action: ({ request }) => request.json.go ? redirect(request.json.go) : request.json.n * 2 + 0 * 'MARKER-action'.length,
    component: () => <section><ServerOnly /><Counter start={3} /><Crasher /></section>,
  }`,
  `capabilities: ['browser']`,
  `import { useEffect, useId, useState } from 'react'
  import Image from 'next/image'
  globalThis.note = 'MARKER-statement'
  const ServerOnly = () => <h1>{'MARKER-component'.length} letters</h1>
  export const Counter = island(function Counter({ start }) {
    const [count, setCount] = useState(start)
    const [ready, setReady] = useState(false)
    useEffect(() => setReady(true), [])
    const id = useId()
    return (
      <div>
        <output id={id} data-same={ready && document.getElementById(id) !== null}>Count {count}</output>
        <button disabled={!ready} onClick={() => setCount(count + 1)}>Add</button>
        <button disabled={!ready} onClick={async () => setCount(await callAction({ n: count }))}>Double</button>
        <button disabled={!ready} onClick={() => callAction({ go: '/login' })}>Leave</button>
        <Link href="/products/new">News</Link>
        <Image src="/img/1.svg" alt="Mug" width={40} height={40} />
      </div>
    )
  })
  export const Crasher = island(function Crasher() {
    const [crashed, crash] = useState(false)
    if (crashed) throw new Error('crash')
    return <button onClick={() => crash(true)}>Crash</button>
  })`,
)

async function islandShop() {
  const shop = await host.newTenant()
  await shop.install(ISLANDS)
  return shop
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click()
const count = (page, value) => page.locator('output[data-same=true]', { hasText: `Count ${value}` }).waitFor()

test('an island is rendered on the server, hydrates, and calls its action', async () => {
  const shop = await islandShop()
  expect(shown(await shop.fetch('/checkout'))).toContain('Count 3')
  const page = await open(`${shop.origin}/checkout`)
  await press(page, 'Add')
  await count(page, 4)
  await press(page, 'Double')
  await count(page, 8)
  await press(page, 'Leave')
  await page.waitForURL(`${shop.origin}/login`)
  expect(page.problems).toEqual([])
})

test('an island works after a navigation, and its links navigate without a reload', async () => {
  const page = await open(`${(await islandShop()).origin}/products/1`)
  await hydrated(page)
  await press(page, 'Buy now')
  for (let visit = 0; visit < 2; visit++) {
    await press(page, 'Add')
    await count(page, 4)
    await page.getByRole('link', { name: 'News' }).click()
    await page.getByRole('heading', { name: 'New in' }).waitFor()
    await page.goBack()
  }
  expect([await wasReloaded(page), page.problems]).toEqual([false, []])
})

test('a crash in an island leaves the page standing', async () => {
  const page = await open(`${(await islandShop()).origin}/checkout`)
  await press(page, 'Add')
  await press(page, 'Crash')
  await expect.poll(() => page.problems.join()).toContain('crash')
  await press(page, 'Add')
  await count(page, 5)
  expect(await page.getByRole('button', { name: 'Crash' }).isVisible()).toBe(true)
})

test('nothing but the islands is sent to a browser, and only on the hostnames of their tenant', async () => {
  const shop = await islandShop()
  const page = await open('about:blank')
  const bodies = new Map()
  page.on('response', (response) =>
    bodies.set(
      new URL(response.url()).pathname,
      response.text().catch(() => ''),
    ),
  )
  await page.goto(`${shop.origin}/checkout`)
  await press(page, 'Double')
  await count(page, 6)

  const script = [...bodies.keys()].find((path) => path.startsWith('/api/standin/assets/'))
  expect(await bodies.get(script)).toContain('Double')
  const all = [...(await Promise.all(bodies.values())), (await shop.fetch('/checkout')).text]
  expect(all.join().match(/MARKER-\w+/g)).toBeNull()
  expect((await shop.fetch(script)).headers['cache-control']).toContain('immutable')
  expect((await host.tenant('acme').fetch(script)).status).toBe(404)
  expect((await host.send(`localhost:${host.port}`, script)).status).toBe(404)
})

test('a plugin without islands adds no script of its own', async () => {
  const page = await open('about:blank')
  const assets = []
  page.on('request', (request) => request.url().includes('/api/standin/') && assets.push(request.resourceType()))
  await page.goto(`${host.tenant('acme').origin}/login`)
  await hydrated(page)
  expect(new Set(assets)).toEqual(new Set(['stylesheet']))
})

test("the demo's island works inside a slot", async () => {
  const page = await open(`${host.tenant('globex').origin}/products/1`)
  await page.waitForLoadState('networkidle')
  await page.getByLabel('I am in a hurry').check()
  await page.getByText('With you in one day, for $12.90').waitFor()
  expect(page.problems).toEqual([])
})

test("an island takes part in its parent's layout, and its portal keeps the plugin's CSS", async () => {
  const shop = await host.newTenant()
  await shop.install(
    pluginSource(
      'portal',
      'home: { component: () => <div className="row"><Opener /></div> }',
      `capabilities: ['browser'], css: '.row { display: flex; width: 300px } .grow { flex: 1 } dialog { color: rgb(1, 2, 3) }'`,
      `import { useEffect, useState } from 'react'
      import { createPortal } from 'react-dom'
      const Opener = island(function Opener() {
        const [ready, setReady] = useState(false)
        useEffect(() => setReady(true), [])
        return <p className="grow">Row{ready && createPortal(<dialog open>Out</dialog>, document.body)}</p>
      })`,
    ),
  )
  const page = await open(shop.origin)
  expect(await page.getByRole('dialog').evaluate((node) => getComputedStyle(node).color)).toBe('rgb(1, 2, 3)')
  expect([(await page.locator('.grow').boundingBox()).width, page.problems]).toEqual([300, []])
})
