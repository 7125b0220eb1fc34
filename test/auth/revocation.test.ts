import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest'
import type { Client } from '../../lib/api/client.js'
import type { Scope } from '../../lib/auth/permissions.js'
import { pluginSource } from '../api/fixtures.js'
import { browserAt, PASSWORD, serve, tokenOf } from '../support/server.js'

const site = await serve()
for (const slug of ['acme', 'globex', 'solo']) await site.api('POST /tenants', { body: { slug, name: slug } })
const owner = await site.addMember('acme', 'owner@x.test', 'admin')
await site.addMember('globex', 'owner@x.test', 'admin')
afterAll(site.close)
afterEach(() => vi.useRealTimers())

const idOf = async (client: Client) => (await client('GET /session')).user?.id ?? ''
const codeOf = (call: Promise<unknown>) => call.then(() => 'ok').catch(({ code }) => code)
const activate = (client: Client, tenant = 'acme') =>
  codeOf(client('PUT /tenants/{tenant}/points/{point}', { tenant, point: 'home', body: { plugins: [] } }))

async function tokenFor(client: Client, scopes: Scope[], tenant?: string) {
  const token = await client('POST /tokens', { body: { name: 'ci', scopes, tenant } })
  return Object.assign(site.client(token.secret), { token })
}

describe('an API token', () => {
  it('is held to its scopes and its tenant', async () => {
    expect(await activate(await tokenFor(owner, ['read', 'develop']))).toBe('forbidden')
    const bound = await tokenFor(owner, ['release'], 'acme')
    expect(await activate(bound)).toBe('ok')
    expect(await activate(bound, 'globex')).toBe('not-found')
    expect((await bound('GET /tenants')).items).toMatchObject([{ slug: 'acme' }])
    expect(await codeOf(tokenFor(owner, ['read'], 'solo'))).toBe('not-found')
  })

  it('is never worth more than its owner is now', async () => {
    const admin = await site.addMember('acme', 'passing@x.test', 'admin')
    const script = await tokenFor(admin, ['release', 'platform'])
    const member = { tenant: 'acme', id: await idOf(admin) }
    expect([await activate(script), await codeOf(script('GET /users'))]).toEqual(['ok', 'forbidden'])
    await owner('PATCH /tenants/{tenant}/members/{id}', { ...member, body: { role: 'developer' } })
    expect([await activate(script), await activate(admin)]).toEqual(['forbidden', 'forbidden'])
    await owner('DELETE /tenants/{tenant}/members/{id}', member)
    expect([await activate(script), await activate(admin)]).toEqual(['unauthenticated', 'unauthenticated'])
  })

  it('ends when it is revoked, by its owner only, or expires', async () => {
    const [revoked, expiring] = [await tokenFor(owner, ['release']), await tokenFor(owner, ['release'])]
    const stranger = await site.addMember('acme', 'stranger@x.test', 'developer')
    expect(await codeOf(stranger('DELETE /tokens/{id}', { id: revoked.token.id }))).toBe('not-found')
    await owner('DELETE /tokens/{id}', { id: revoked.token.id })
    expect([await activate(revoked), await activate(expiring)]).toEqual(['unauthenticated', 'ok'])
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(expiring.token.expiresAt) + 1 })
    expect(await activate(expiring)).toBe('unauthenticated')
  })

  it('is stored only as a hash, as passwords and links are', async () => {
    const { token } = await tokenFor(owner, ['read'])
    const link = await site.api('POST /users/invitations', { body: { email: 'stored@x.test' } })
    const files = readdirSync(site.dataDir).filter((name) => name.startsWith('standin.db'))
    const stored = files.map((name) => readFileSync(join(site.dataDir, name), 'latin1')).join()
    expect(stored).toContain('stored@x.test')
    for (const secret of [token.secret, tokenOf(link), PASSWORD]) expect(stored.includes(secret)).toBe(false)
    expect(JSON.stringify(await owner('GET /tokens'))).not.toContain(token.secret)
  })
})

describe('the last admin', () => {
  it('stays when two admins remove each other at once, and goes only by force', async () => {
    const one = await site.addMember('solo', 'one@x.test', 'admin')
    const two = await site.addMember('solo', 'two@x.test', 'admin')
    const remove = (by: Client, id: string, force?: 'true') =>
      codeOf(by('DELETE /tenants/{tenant}/members/{id}', { tenant: 'solo', id, query: { force } }))
    const [oneId, twoId] = [await idOf(one), await idOf(two)]
    await Promise.all([remove(one, twoId), remove(two, oneId)])
    const { items } = await site.api('GET /tenants/{tenant}/members', { tenant: 'solo' })
    expect(items).toHaveLength(1)

    const [last, id] = items[0]?.id === oneId ? [one, oneId] : [two, twoId]
    const demotion = { tenant: 'solo', id, body: { role: 'developer' as const } }
    expect(await codeOf(last('PATCH /tenants/{tenant}/members/{id}', demotion))).toBe('in-use')
    expect(await remove(last, id, 'true')).toBe('forbidden')
    expect(await remove(site.api, id)).toBe('in-use')
    expect(await codeOf(site.api('DELETE /users/{id}', { id }))).toBe('in-use')
    await site.api('DELETE /users/{id}', { id, query: { force: 'true' } })
    expect(await codeOf(last('GET /session'))).toBe('unauthenticated')
  })

  it('of the platform stays', async () => {
    const root = browserAt(site.url)
    await root('POST /setup', { body: { adminToken: site.adminToken, email: 'root@x.test', password: PASSWORD } })
    const id = await idOf(root)
    expect(await codeOf(root('PATCH /users/{id}', { id, body: { platformAdmin: false } }))).toBe('in-use')
    expect(await codeOf(root('DELETE /users/{id}', { id }))).toBe('in-use')
  })
})

it('audits the changes to people that happened, and no others', async () => {
  const { items } = await site.api('GET /tenants/{tenant}/audit', { tenant: 'solo' })
  expect(items.map(({ action }) => action).filter((action) => !action.startsWith('tenant.'))).toEqual([
    'member.remove',
    'member.remove',
    'invitation.accept',
    'invitation.create',
    'invitation.accept',
    'invitation.create',
  ])
})

it('pages members in the order of their addresses', async () => {
  const emails = []
  let cursor: string | undefined
  do {
    const page = await owner('GET /tenants/{tenant}/members', { tenant: 'acme', query: { limit: 1, cursor } })
    emails.push(...page.items.map(({ email }) => email))
    cursor = page.cursor ?? undefined
  } while (cursor)
  expect(emails).toEqual(['owner@x.test', 'stranger@x.test'])
})

describe('preview and draft links', () => {
  async function linksOf(client: Client, tenant = 'acme') {
    const draft = { tenant, query: { filename: 'a.tsx' }, body: pluginSource('drafted') }
    const links = [
      (await client('POST /tenants/{tenant}/drafts', draft)).preview,
      await client('POST /tenants/{tenant}/previews', { tenant, body: { point: 'home', plugins: [] } }),
    ]
    const tenantId = site.server.lookup.bySlug(tenant)?.id ?? ''
    return () => Promise.all(links.map(async ({ token }) => (await site.server.openPreview(tenantId, token)) !== null))
  }

  it("end with their maker's membership of that tenant, and with the account", async () => {
    const maker = await site.addMember('acme', 'maker@x.test', 'developer')
    await site.addMember('globex', 'maker@x.test', 'developer')
    const id = await idOf(maker)
    const [here, there, others] = [await linksOf(maker), await linksOf(maker, 'globex'), await linksOf(owner)]
    expect(await here()).toEqual([true, true])
    await owner('DELETE /tenants/{tenant}/members/{id}', { tenant: 'acme', id })
    expect([...(await here()), ...(await there())]).toEqual([false, false, true, true])
    await site.api('DELETE /users/{id}', { id })
    expect([...(await there()), ...(await others())]).toEqual([false, false, true, true])
  })

  it("end with a platform admin's rights", async () => {
    const staff = await site.addMember('globex', 'staff@x.test', 'developer')
    const id = await idOf(staff)
    await site.api('PATCH /users/{id}', { id, body: { platformAdmin: true } })
    const work = await linksOf(staff)
    expect(await work()).toEqual([true, true])
    await site.api('PATCH /users/{id}', { id, body: { platformAdmin: false } })
    expect(await work()).toEqual([false, false])
  })
})

it('tells two accounts of one address apart in the audit', async () => {
  const invitation = { tenant: 'acme', body: { email: 'owner@x.test', role: 'admin' as const } }
  const link = await owner('POST /tenants/{tenant}/invitations', invitation)
  const twin = browserAt(site.url)
  await twin('POST /links/accept', { body: { token: tokenOf(link), password: 'another long password' } })
  await tokenFor(twin, ['read'], 'acme')
  const { items } = await owner('GET /tenants/{tenant}/audit', { tenant: 'acme', query: { limit: 3 } })
  const ids = await Promise.all([twin, twin, owner].map(idOf))
  expect(items.map(({ actor }) => actor)).toEqual(ids.map((id) => `owner@x.test #${id.slice(-8)}`))
})
