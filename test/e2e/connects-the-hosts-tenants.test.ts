/** A host with a database of its own, built from the code in docs/tenants.md. */
import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { writeFiles } from '../support/command.js'
import { shown, useBrowser } from '../support/e2e.js'
import { NEXT, pluginSource, startHost } from '../support/host.js'
import { filesOf } from '../support/manual.js'
import { mustRun, packedProject, run } from '../support/packed.js'

const { 'standin.config.js': bySession, ...manual } = filesOf('docs/tenants.md')
const ROUTE = "export { handle as GET, handle as POST, handle as PUT, handle as DELETE } from 'standin/next/server'"

const APP = {
  ...manual,
  'db.js': `export const db = {
    async teams() {
      if (process.env.BY_SESSION) return ['org_2AbC', 'org_2abc'].map((id) => ({ id, subdomain: null, name: 'Müller & Söhne' }))
      // These are left for the script to bring in.
      const length = process.env.NEXT_RUNTIME ? 0 : 5000
      return Array.from({ length }, (_, id) => ({ id, subdomain: id === 13 ? 'team_13' : 'team-' + id, name: 'Team ' + id }))
    },
    saveTeam: async (team) => team,
    deleteTeam: async () => {},
  }`,
  'points.js': `import { definePage } from 'standin'
    import { z } from 'zod'
    const point = { description: '', data: z.object({ team: z.string() }), sample: { team: '' }, load: ({ tenant }) => ({ team: tenant.externalId }) }
    export const home = definePage({ ...point, id: 'home', route: '/s/[subdomain]', publicPath: '/' })
    export const dashboard = definePage({ ...point, id: 'dashboard', route: '/dashboard' })`,
  'by-session.js': bySession,
  'standin.config.js': `import { defineConfig } from 'standin'
    import bySession from './by-session.js'
    import { dashboard, home } from './points.js'
    export default defineConfig({ ...(process.env.BY_SESSION && bySession), points: [home, dashboard] })`,
  'next.config.js':
    "import { withStandin } from 'standin/next/config'\nexport default withStandin({ agentRules: false })",
  'proxy.js': `import { NextResponse } from 'next/server'
    import { createProxy } from 'standin/next/proxy'
    const SESSIONS = new Map([['ann', 'org_2AbC'], ['bob', 'org_2abc']])
    export default createProxy((request) => {
      const subdomain = request.headers.get('host').split('.')[0]
      if (request.nextUrl.pathname === '/') return NextResponse.rewrite(new URL('/s/' + subdomain, request.url))
      const headers = new Headers(request.headers)
      headers.delete('x-team')
      const team = SESSIONS.get(request.cookies.get('session')?.value)
      if (team) headers.set('x-team', team)
      return NextResponse.next({ request: { headers } })
    })
    export const config = { matcher: '/((?!_next/|api/standin/).*)' }`,
  'app/layout.jsx': 'export default ({ children }) => <html lang="en"><body>{children}</body></html>',
  'app/s/[subdomain]/page.jsx': `import { extensible } from 'standin/next'
    import { home } from '../../../points.js'
    export default extensible(home, () => <h1>The original</h1>)`,
  'app/dashboard/page.jsx': `import { extensible } from 'standin/next'
    import { dashboard } from '../../points.js'
    export default extensible(dashboard, () => <h1>The original</h1>)`,
  'app/sign-up/page.jsx': `import { redirect } from 'next/navigation'
    import { saveTeam } from '../../teams.js'
    async function signUp(form) {
      'use server'
      await saveTeam({ id: form.get('id'), subdomain: form.get('subdomain') })
      redirect('/dashboard')
    }
    export default () => <form action={signUp}><input name="id" /><input name="subdomain" /><button>Sign up</button></form>`,
  'app/teams/route.js': `import { currentTenant } from 'standin/next'
    import { deleteTeam, saveTeam } from '../../teams.js'
    export const GET = async () => Response.json(await currentTenant())
    export const PUT = async (request) => Response.json((await saveTeam(await request.json())) ?? null)
    export const POST = async (request) => Response.json((await deleteTeam((await request.json()).remove)) ?? null)`,
  'app/standin/[[...path]]/route.js': ROUTE,
  'app/api/standin/[...path]/route.js': ROUTE,
}

const component = "{ component: ({ data, tenant }) => <h1>Team {data.team} sees {Object.keys(tenant).join(' ')}</h1> }"
const PLUGIN = pluginSource('pages', `home: ${component}, dashboard: ${component}`)
const heading = (response) => /<h1>(.*?)<\/h1>/.exec(shown(response))?.[1]

const open = useBrowser()
let root: string
let host: Awaited<ReturnType<typeof startHost>>

beforeAll(async () => {
  root = await packedProject(APP)
  await mustRun(root, [process.execPath, NEXT, 'build'])
})

function useApp(env = {}) {
  beforeAll(async () => {
    host = await startHost({ cwd: root, args: [NEXT, 'start'], env })
  })
  afterAll(() => host?.remove())
}

describe('tenants by subdomain', () => {
  useApp()
  const teams = (method, body) => host.send(`localhost:${host.port}`, '/teams', { method, body: JSON.stringify(body) })
  const home = async (slug) => heading(await host.tenant(slug).fetch('/'))

  test('a script brings in 5,000 while the server runs, and ends by itself', async () => {
    const sync = () => mustRun(root, [process.execPath, 'scripts/sync-tenants.js'], host.settings)
    expect(await sync()).toMatch(/4999 created, 0 updated, 0 unchanged\n.*Team 13: "team_13" cannot be a slug/s)
    expect(await sync()).toContain('0 created, 0 updated, 4999 unchanged')
    await host.tenant('team-4999').install(PLUGIN)
    expect([await home('team-4999'), await home('team-1')]).toEqual(['Team 4999 sees id slug name', 'The original'])
  })

  test('a route handler renames and removes a tenant, and a server action gives its name to a new one', async () => {
    await teams('PUT', { id: 'a', subdomain: 'acme' })
    await host.tenant('acme').install(PLUGIN)
    await teams('PUT', { id: 'a', subdomain: 'apex' })
    expect([await home('acme'), await home('apex')]).toEqual(['The original', 'Team a sees id slug name'])

    const page = await open(`http://localhost:${host.port}/sign-up`)
    await page.locator('[name=id]').fill('b')
    await page.locator('[name=subdomain]').fill('apex')
    await page.getByRole('button').click()
    await page.waitForURL('**/dashboard')
    expect(await home('apex')).toBe('The original')
    expect((await host.tenant('apex').fetch('/teams')).json).toMatchObject({ slug: 'apex', externalId: 'b' })

    expect((await teams('POST', { remove: 'b' })).status).toBe(200)
    expect((await host.tenant('apex').fetch('/teams')).json).toBeNull()
  })

  test('a preview opens the page that the proxy rewrites to', async () => {
    await teams('PUT', { id: 'p', subdomain: 'previewed' })
    const shop = host.tenant('previewed')
    await shop.upload(PLUGIN)
    const page = await open((await shop.previewOf('home', { name: 'pages' })).url)
    expect(await page.locator('h1').textContent()).toBe('Team p sees id slug name')
    expect(new URL(page.url()).pathname).toBe('/')
  })
})

describe('tenants by the session', () => {
  useApp({ BY_SESSION: '1' })

  test("those synced at start-up are found by the proxy's header, and never by the client's", async () => {
    const { items } = await host.must('GET', '/tenants')
    const { slug, url } = items.find(({ externalId }) => externalId === 'org_2AbC')
    expect([items.length, url]).toEqual([2, 'https://app.example.com'])
    await host.tenant(slug).install(PLUGIN)
    const ask = (path, headers) => host.send('app.example.com', path, { headers })
    expect(heading(await ask('/dashboard', { cookie: 'session=ann' }))).toBe('Team org_2AbC sees id slug name')
    expect(heading(await ask('/dashboard', { cookie: 'session=bob', 'x-team': 'org_2AbC' }))).toBe('The original')
    expect(heading(await ask('/dashboard', { 'x-team': 'org_2AbC' }))).toBe('The original')
    expect((await ask('/teams', { cookie: 'session=bob' })).json).toMatchObject({ externalId: 'org_2abc' })
  })
})

describe('a script that cannot tell which store is meant', () => {
  test('makes none in another folder', async () => {
    const { code, output } = await run(join(root, 'scripts'), [process.execPath, 'sync-tenants.js'])
    expect([code, existsSync(join(root, 'scripts/.data'))]).toEqual([1, false])
    expect(output).toContain('Run this in the folder of standin.config')
  })

  test('asks for NODE_ENV when the .env files differ, and says when the store has gone', async () => {
    writeFiles(root, { '.env.development': 'STANDIN_DATA_DIR=development-data' })
    const script = [process.execPath, 'scripts/sync-tenants.js']
    expect(await run(root, script)).toEqual({ code: 1, output: expect.stringContaining('Set NODE_ENV') })
    await mustRun(root, script, { NODE_ENV: 'development' })
    rmSync(join(root, 'development-data/standin.db'))
    expect(await mustRun(root, script, { NODE_ENV: 'development' })).toContain('THE STORE IS EMPTY')
  })
})
