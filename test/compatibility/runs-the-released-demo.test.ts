/**
 * Builds the demo as it was released, with the files that `init` and `sync` wrote then, against today's package.
 * `stored-data/demo-0.1.0` is what that release stored after its first start, one review and one order at Acme.
 */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeFiles } from '../support/command.js'
import { hydrated, orderAt, SHOPPER, shown, useBrowser } from '../support/e2e.js'
import { NEXT, startHost } from '../support/host.js'
import { mustRun, packedProject, run, TSC } from '../support/packed.js'

const RELEASE = '84eeb21'
const DEMO = [
  'app',
  'extension-points',
  'shop',
  'tenant-plugins',
  'next.config.ts',
  'proxy.ts',
  'standin.config.ts',
  'tsconfig.json',
]

const open = useBrowser()
let root: string
let env: Record<string, string>
let host: Awaited<ReturnType<typeof startHost>>

beforeAll(async () => {
  root = await packedProject()
  const archive = await run('.', ['git', 'archive', '--output', join(root, 'demo.tar'), RELEASE, ...DEMO])
  if (archive.code !== 0)
    throw new Error(`This test needs commit ${RELEASE}. Run "git fetch --unshallow".\n${archive.output}`)
  await mustRun(root, ['tar', '--extract', '--file', 'demo.tar'])
  await mustRun(root, [process.execPath, NEXT, 'build'])
  for (const name of ['standin.db', 'shop.db']) {
    const stored = readFileSync(join(import.meta.dirname, 'stored-data/demo-0.1.0', `${name}.gz`))
    writeFiles(root, { [`.data/${name}`]: gunzipSync(stored) })
  }
  // The drop folder is an empty one, so every plugin that is served comes from the stored data.
  env = { STANDIN_DATA_DIR: join(root, '.data'), STANDIN_SECRET: 'the secret of these tests' }
  host = await startHost({ cwd: root, args: [NEXT, 'start'], env })
})
afterAll(() => host?.remove())

test('it has its generated routes, and still type-checks', async () => {
  expect(existsSync(join(root, 'app/(site)/login/~override/page.tsx'))).toBe(true)
  expect(await run(root, [process.execPath, TSC])).toEqual({ code: 0, output: '' })
})

test('each tenant gets its stored overrides and slots, or the original', async () => {
  const page = async (slug, path) => shown(await host.tenant(slug).fetch(path))
  expect(await page('acme', '/')).toContain('Acme Supply has everything')
  expect(await page('globex', '/')).toMatch(/Free shipping on orders over.*Globex\. Tomorrow, in stock/s)
  expect(await page('initech', '/')).toContain('Good things for every day')
  expect((await host.tenant('acme').fetch('/login/~override')).status).toBe(404)
})

test("a plugin's form adds to what was stored, and a host action signs in", async () => {
  const page = await open(`${host.tenant('acme').origin}/products/1`)
  await page.getByLabel('Your review').fill('Written today')
  await page.getByRole('button', { name: 'Post review' }).click()
  await expect
    .poll(
      () =>
        page
          .locator('blockquote p')
          .allTextContents()
          .catch(() => []),
      { timeout: 30_000 },
    )
    .toEqual(['Written today', 'Written under release 0.1.0'])

  await page.goto(`${host.tenant('acme').origin}/login`)
  await page.getByRole('heading', { name: 'Welcome back to Acme' }).waitFor()
  await page.getByLabel('Email').fill(SHOPPER.email)
  await page.getByLabel('Password').fill(SHOPPER.password)
  await page.getByRole('button', { name: 'Sign in' }).click()
  await page.waitForURL('**/account')
  expect(page.problems).toEqual([])
})

test("a slot's stored island runs in the browser", async () => {
  const page = await open(`${host.tenant('globex').origin}/products/1`)
  await hydrated(page)
  const hurry = page.getByLabel('I am in a hurry')
  // A click before the island's code has loaded changes only the checkbox.
  const toggled = () => hurry.click().then(() => page.locator('output').textContent())
  await expect.poll(toggled, { timeout: 30_000 }).toContain('one day')
  expect(page.problems).toEqual([])
})

test("an event's listener goes on counting, and an admin's password still works", async () => {
  await orderAt(host.tenant('acme'))
  const totals = async () => (await host.must('GET', '/tenants/acme/storage/order-tally/totals')).items
  await expect.poll(totals, { timeout: 30_000 }).toMatchObject([{ id: 'orders', value: 2 }])
  const body = JSON.stringify({ email: 'acme-admin@example.com', password: 'a long password' })
  const headers = { 'content-type': 'application/json' }
  const { json } = await host.send(`localhost:${host.port}`, '/api/standin/v1/session', { body, headers })
  expect(json).toMatchObject({ tenants: [{ slug: 'acme', role: 'admin' }] })
})

test.each(['sync --check', 'doctor'])('standin %s finds nothing wrong', async (command) => {
  const { code, output } = await run(
    root,
    [process.execPath, 'node_modules/standin/dist/cli/main.js', ...command.split(' ')],
    env,
  )
  expect(code, output).toBe(0)
})
