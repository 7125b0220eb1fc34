import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { type Client, createClient } from '../../lib/api/client.js'
import { ROUTES, type RouteKey } from '../../lib/api/routes/index.js'
import { SCOPES, type Scope } from '../../lib/auth/permissions.js'
import { fetchLocal } from '../support/http.js'
import { browserAt, PASSWORD, type Site, serve, tokenOf } from '../support/server.js'
import { STORE_KINDS, testLocation } from '../support/store.js'
import { addFailedDelivery, pluginSource, takeOrders, upload } from './fixtures.js'
import { CASES, type Least, type Platform, type Things } from './route-cases.js'

const KEYS = Object.keys(CASES) as RouteKey[]
const RANK: Least[] = ['anyone', 'signed-in', 'person', 'developer', 'admin', 'platform']
const rankOf = (key: RouteKey) => RANK.indexOf(CASES[key][0])
const isOfTenant = (key: RouteKey) => key.includes('{tenant}')
const idOf = async (client: Client) => (await client('GET /session')).user?.id ?? ''

it('has a case for every route', () => {
  expect([...KEYS].sort()).toEqual(Object.keys(ROUTES).sort())
})

async function share({ api }: Site, name: string, offer: string[]) {
  await api('POST /shared/plugins', { query: { filename: 'shared.tsx', offer: 'none' }, body: pluginSource(name) })
  await api('PATCH /shared/plugins/{name}', { name, body: { offer, copyable: true } })
  return name
}

/** Gives a tenant one of everything. Every name holds its slug, so that a leak shows. */
async function furnish(site: Site, tenant: string) {
  const { api } = site
  const [plugin = '', listener = '', library = '', draft = ''] = ['page', 'listener', 'kit', 'draft'].map(
    (name) => `${tenant}-${name}`,
  )
  const domain = `${tenant}.example`
  const [login, placed] = [
    { tenant, point: 'login' },
    { tenant, point: 'order.placed' },
  ]
  await api('POST /tenants', { body: { slug: tenant, name: tenant } })
  await api('PUT /tenants/{tenant}/domains/{domain}', { tenant, domain })
  const admin = await site.addMember(tenant, `admin@${domain}`, 'admin')
  const developer = await site.addMember(tenant, `developer@${domain}`, 'developer')
  for (const text of ['one', 'two', 'three']) await upload(api, tenant, pluginSource(plugin, text))
  await upload(api, tenant, pluginSource(`${plugin}-unused`))
  await takeOrders(site, tenant, listener, [`${tenant}-order`])
  await api('PUT /tenants/{tenant}/points/{point}/rollout', { ...placed, body: { plugins: [], percent: 0 } })
  await api('PUT /tenants/{tenant}/points/{point}', { ...login, body: { plugins: [{ name: plugin, version: 1 }] } })
  const query = { filename: 'kit.ts', name: library, version: '1.0.0' }
  await api('POST /tenants/{tenant}/libraries', { tenant, query, body: 'export const kit = 1' })
  await developer('POST /tenants/{tenant}/drafts', { tenant, query: { filename: 'a.tsx' }, body: pluginSource(draft) })
  const at = new Date(Date.now() + 3_600_000).toISOString()
  const { schedules } = await api('POST /tenants/{tenant}/points/{point}/schedules', {
    ...login,
    body: { plugins: [], at },
  })
  const invited = { tenant, body: { email: `invited@${domain}`, role: 'developer' as const } }
  const things: Things = {
    ...{ plugin, listener, library, draft, domain },
    media: (await api('POST /tenants/{tenant}/media', { tenant, query: { filename: `${tenant}.svg` }, body: '<svg/>' }))
      .name,
    offered: await share(site, `${tenant}-offer`, [tenant]),
    member: await idOf(await site.addMember(tenant, `member@${domain}`, 'developer')),
    invitation: (await api('POST /tenants/{tenant}/invitations', invited)).id,
    schedule: schedules[0]?.id ?? '',
    delivery: await addFailedDelivery(site, tenant, listener),
    otherDelivery: await addFailedDelivery(site, tenant, listener),
    token: (await developer('POST /tokens', { body: { name: `${tenant}-token`, scopes: ['read'] } })).id,
  }
  return { admin, developer, things }
}

describe.each(STORE_KINDS)('on %s', (kind) => {
  let site: Site
  let acme: Awaited<ReturnType<typeof furnish>>
  let globex: typeof acme
  let root: ReturnType<typeof browserAt>
  let platform: Platform
  let globexBefore: string

  /** `ok` and the answer, or the error's code and message. */
  async function call(client: Client, key: RouteKey, tenant = 'acme', things = acme.things) {
    const input = { tenant, ...CASES[key][1]?.(things, platform) }
    return (client as (key: RouteKey, input: object) => Promise<unknown>)(key, input).then(
      (answer) => ({ code: 'ok', text: JSON.stringify(answer ?? null) }),
      ({ code, message }) => ({ code: String(code), text: String(message) }),
    )
  }

  async function allOfGlobex() {
    const reads = KEYS.filter((key) => key.startsWith('GET /tenants/{tenant}') && !key.endsWith('/stats'))
    const answers = await Promise.all(reads.map((key) => call(globex.admin, key, 'globex', globex.things)))
    return JSON.stringify([answers, await globex.developer('GET /tokens')])
  }

  async function tokenWith(owner: Client, scopes: readonly Scope[], tenant?: string) {
    return site.client((await owner('POST /tokens', { body: { name: 'walk', scopes: [...scopes], tenant } })).secret)
  }

  beforeAll(async () => {
    const location = await testLocation(kind)
    site = await serve({ env: 'url' in location ? { DATABASE_URL: location.url } : {} })
    acme = await furnish(site, 'acme')
    globex = await furnish(site, 'globex')
    for (const name of ['common', 'spare']) await share(site, name, [])
    root = browserAt(site.url)
    await root('POST /setup', { body: { adminToken: site.adminToken, email: 'root@host.test', password: PASSWORD } })
    const invite = (email: string) => root('POST /users/invitations', { body: { email } })
    platform = {
      adminToken: site.adminToken,
      link: tokenOf(await invite('first@host.test')),
      invitation: (await invite('second@host.test')).id,
      user: await idOf(await site.addMember('acme', 'user@host.test', 'developer')),
    }
    globexBefore = await allOfGlobex()
  })
  afterAll(() => site.close())

  it('refuses whoever is not signed in', async () => {
    for (const key of KEYS.filter((key) => rankOf(key) > 0)) {
      for (const client of [site.client(), site.client('standin_unknown'), site.client('unknown')]) {
        expect((await call(client, key)).code, key).toBe('unauthenticated')
      }
    }
  })

  it.each(['developer', 'admin'] as const)(
    'refuses what is above the role %s, also to its widest token',
    async (role) => {
      const widest = await tokenWith(acme[role], SCOPES)
      for (const key of KEYS.filter((key) => rankOf(key) > RANK.indexOf(role))) {
        for (const client of [acme[role], widest]) expect((await call(client, key)).code, key).toBe('forbidden')
      }
    },
  )

  it("refuses a platform admin's token without the route's scope, and any token what needs a person", async () => {
    for (const scope of SCOPES) {
      const lacking = await tokenWith(
        root,
        SCOPES.filter((other) => other !== scope),
      )
      for (const key of KEYS.filter((key) => ROUTES[key].permission === scope)) {
        expect((await call(lacking, key)).code, key).toBe('forbidden')
      }
    }
    const reader = await tokenWith(root, ['read'])
    // Any token may revoke itself.
    const writes = (key: RouteKey) => rankOf(key) > 0 && !key.startsWith('GET') && key !== 'DELETE /session/token'
    for (const key of KEYS.filter((key) => CASES[key][0] === 'person' || writes(key))) {
      expect((await call(reader, key)).code, key).toBe('forbidden')
    }
  })

  it('answers for the wrong tenant exactly as for one that does not exist', async () => {
    const bound = await tokenWith(root, SCOPES, 'acme')
    for (const key of KEYS.filter(isOfTenant)) {
      for (const client of [acme.developer, acme.admin, bound]) {
        const wrong = await call(client, key, 'globex', globex.things)
        expect(wrong.code, key).toBe('not-found')
        expect(wrong.text.replace('globex', 'nobody'), key).toBe((await call(client, key, 'nobody')).text)
      }
    }
    for (const key of KEYS.filter((key) => CASES[key][0] === 'platform' && !isOfTenant(key))) {
      expect((await call(bound, key)).code, key).toBe('forbidden')
    }
  })

  it("answers for another tenant's names and ids exactly as for ones that do not exist", async () => {
    const disguise = (text: string) => text.replaceAll('globex', 'nobody')
    const unknown = Object.fromEntries(
      Object.entries(globex.things).map(([name, value]) => [name, value.includes('globex') ? disguise(value) : 'none']),
    ) as Things
    const takesThings = (key: RouteKey) =>
      JSON.stringify(CASES[key][1]?.(acme.things, platform)) !== JSON.stringify(CASES[key][1]?.(unknown, platform))
    for (const key of KEYS.filter(takesThings)) {
      const client = CASES[key][0] === 'platform' ? root : acme.admin
      const answer = async (things: Things) => {
        const { code, text } = await call(client, key, 'acme', things)
        const timeless = text.replace(/"at":"[^"]+"/g, '')
        return [code, Object.values(things).reduce((rest, thing) => rest.replaceAll(thing, ''), timeless)]
      }
      expect(await answer(globex.things), key).toEqual(await answer(unknown))
    }
  })

  it("answers only on the console's hostname", async () => {
    const elsewhere = createClient({
      url: `http://acme.localhost:${site.port}`,
      token: site.adminToken,
      fetch: fetchLocal,
    })
    for (const key of KEYS) expect((await call(elsewhere, key)).code, key).toBe('not-found')
  })

  it('refuses every write that another origin sends with the cookie', async () => {
    const tricked = browserAt(site.url, { cookie: root.cookie(), origin: `http://acme.localhost:${site.port}` })
    for (const key of KEYS.filter((key) => !key.startsWith('GET'))) {
      expect((await call(tricked, key)).code, key).toBe('cross-origin')
    }
  })

  it('serves the least who may ask, and tells them nothing of another tenant', async () => {
    const { developer, admin } = acme
    const least = [site.client(), developer, developer, developer, admin, root]
    for (const key of KEYS) {
      const { code, text } = await call(least[rankOf(key)] as Client, key)
      expect(code, `${key}: ${text}`).toBe('ok')
      if (CASES[key][0] !== 'platform') expect(text, key).not.toContain('globex')
      if (!key.startsWith('GET')) continue
      for (const higher of least.slice(rankOf(key))) expect((await call(higher, key)).code, key).toBe('ok')
    }
  })

  it('has changed nothing of the other tenant by the end', async () => {
    expect(globexBefore).toContain('globex-order')
    expect(await allOfGlobex()).toBe(globexBefore)
  })
})
