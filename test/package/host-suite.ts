/** What must hold in every host. Nothing here edits a file of the host's after Standin has been installed. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { hydrated, useBrowser, wasReloaded } from '../support/e2e.js'
import { freePort } from '../support/free-port.js'
import { pluginSource, startHost } from '../support/host.js'
import { createApplication, type Install } from './application.js'
import { INSTALL_MS, userEnv } from './install.js'
import { quickStart } from './quick-start.js'

const NEXT_COMPLAINS =
  /Invalid next\.config|Unrecognized key|Webpack is configured|Module not found|Critical dependency/

/** Runs a command that serves until the test ends, and waits for the API. */
async function serve({ root, env }, command: string) {
  const port = await freePort()
  const child = spawn('bash', ['-c', command], { cwd: root, env: userEnv({ ...env, PORT: port }), detached: true })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
  const closed = once(child, 'close')
  onTestFinished(async ({ task }) => {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGTERM')
    await closed
    if (task.result.state === 'fail') console.error(output)
  })
  const health = async () => child.exitCode ?? (await fetch(`http://localhost:${port}/api/standin/v1/health`)).status
  await expect.poll(health, { timeout: 300_000, interval: 500 }).toBeTypeOf('number')
  expect(await health()).toBe(200)
  return { port, output: () => output }
}

/** Standalone output must do without the application and its packages, so it is moved out and they are moved away. */
function deploy({ home, top, root, place }) {
  const deployed = join(home, 'deployed')
  renameSync(join(root, '.next/standalone'), deployed)
  for (const folder of ['.next/static', 'public']) {
    cpSync(join(root, folder), join(deployed, place, folder), { recursive: true })
  }
  renameSync(top, `${top}-moved`)
  return { cwd: join(deployed, place), args: ['server.js'], dataDir: join(`${top}-moved`, place, '.data') }
}

export function hostSuite(install: Install) {
  const open = useBrowser()
  let app: Awaited<ReturnType<typeof createApplication>>
  let host: Awaited<ReturnType<typeof startHost>>
  const routes = () => ['/counter', '/items/[id]', ...(app.cachesComponents ? ['/cached'] : [])]

  beforeAll(async () => {
    app = await createApplication(install)
    await app.sh(quickStart.install(app.manager))
  }, INSTALL_MS)
  afterAll(async () => {
    await host?.remove()
    app?.remove()
  })

  async function expectWelcome(port: number) {
    const page = await open(`http://acme.localhost:${port}/`)
    await hydrated(page)
    expect(await page.getByRole('heading', { name: 'Welcome to Acme' }).isVisible()).toBe(true)
    expect(await page.getByAltText('Next.js logo').isVisible()).toBe(true)
    expect(page.problems).toEqual([])
    if (process.env.KEEP_APPS) await page.screenshot({ path: join(app.home, `welcome-${port}.png`) })
    expect(await (await fetch(`http://localhost:${port}/`)).text()).not.toContain('Welcome to')
    expect((await fetch(`http://localhost:${port}/admin`)).status).toBe(install.own ? 403 : 200)
  }

  test("the quick start, word for word, ends with a tenant's override under next dev", async () => {
    expect(await app.sh(quickStart.wire)).toContain('0 problems')
    const { port, output } = await serve(app, quickStart.start)
    expect(await app.sh(quickStart.upload(port))).toContain('<h1>Welcome to Acme</h1>')
    await expectWelcome(port)
    expect(output()).not.toMatch(NEXT_COMPLAINS)
  })

  test("with more points it passes doctor, the host's ESLint and next build, and its pages stay prerendered", async () => {
    for (const route of routes()) await app.sh(`npx standin point add '${route}'`)
    expect(await app.sh('npx standin doctor')).toContain('0 problems; 1 live plugin tried')
    await app.sh('npm run lint -- --max-warnings 0')
    expect(await app.sh('npm run build 2>&1')).not.toMatch(NEXT_COMPLAINS)
    const prerendered = JSON.parse(readFileSync(join(app.root, '.next/prerender-manifest.json'), 'utf8')).routes
    expect(Object.keys(prerendered)).toEqual(
      expect.arrayContaining(['/', ...routes().filter((each) => !each.includes('['))]),
    )
  })

  test('the production server serves the same override, except on a platform that Standin refuses', async () => {
    const { dataDir, ...command } = install.standalone
      ? deploy(app)
      : { cwd: app.root, args: [(await app.sh('node -p \'require.resolve("next/dist/bin/next")\'')).trim(), 'start'] }
    const node = (await app.sh('node -p process.execPath', app.home)).trim()
    const env = { HOSTNAME: '127.0.0.1', NEXT_TELEMETRY_DISABLED: '1', STANDIN_DATA_DIR: dataDir }
    await expect(startHost({ ...command, node, env: { ...env, NETLIFY: 'true' } })).rejects.toThrow('run on Netlify')
    host = await startHost({ ...command, node, env })
    await expectWelcome(host.port)
    if (install.own) expect(host.output()).toContain('The host has set up its tracing')
  })

  test('it takes an upload, which replaces each kind of page for its tenant alone, also after a link', async () => {
    const [shop, other] = [await host.newTenant(), await host.newTenant()]
    const entry = '{ component: ({ tenant }) => <section><h2>{"For " + tenant.name}</h2><Original /></section> }'
    const points = ['counter', "'items.id'", ...(app.cachesComponents ? ['cached'] : [])]
    await shop.install(pluginSource('all', points.map((id) => `${id}: ${entry}`).join(), "css: 'h2 { color: red }'"))
    for (const path of routes().map((route) => route.replace('[id]', '7'))) {
      expect((await shop.fetch(path)).text).toContain('<h2>For Shop')
      expect(await other.fetch(path)).toMatchObject({ status: 200, text: expect.not.stringContaining('For Shop') })
    }
    expect((await shop.fetch('/items/7')).text).toContain('<h1>Item 7</h1>')

    const page = await open(`${shop.origin}/links`)
    await hydrated(page)
    await page.getByRole('link').click()
    await page.getByRole('heading', { name: 'For Shop' }).waitFor()
    await page.getByRole('button', { name: 'Counted 0' }).click()
    await page.getByRole('button', { name: 'Counted 1' }).waitFor()
    expect([await wasReloaded(page), page.problems]).toEqual([false, []])
  })

  test("the console opens, the host's uploads stay whole, and its proxy runs where it did", async () => {
    const page = await open(`http://localhost:${host.port}/standin`)
    await page.getByRole('heading').first().waitFor()

    const acme = host.tenant('acme')
    expect((await acme.fetch('/api/upload', { body: new Uint8Array(11 * 2 ** 20) })).json).toBe(11 * 2 ** 20)

    const ran = async (path, headers) => 'x-own-proxy' in (await acme.fetch(path, { headers })).headers
    const prefetch = { rsc: '1', 'next-router-prefetch': '1' }
    expect([await ran('/counter'), await ran('/counter', prefetch), await ran('/'), await ran('/items/7')]).toEqual([
      Boolean(install.own),
      false,
      false,
      false,
    ])
  })
}
