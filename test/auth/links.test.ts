import { afterAll, afterEach, describe, expect, it, vi } from 'vitest'
import type { Client } from '../../lib/api/client.js'
import { browserAt, PASSWORD, serve, tokenOf } from '../support/server.js'

const site = await serve()
for (const slug of ['acme', 'globex']) await site.api('POST /tenants', { body: { slug, name: slug } })
const acme = await site.addMember('acme', 'admin@acme.test', 'admin')
const globex = await site.addMember('globex', 'admin@globex.test', 'admin')
afterAll(site.close)
afterEach(() => vi.useRealTimers())

const OTHER = 'some other password'
const expired = { code: 'link-expired' }

const invite = (by: Client, tenant: string, email: string) =>
  by('POST /tenants/{tenant}/invitations', { tenant, body: { email, role: 'developer' } })

async function accept(link: { url: string }, password = PASSWORD) {
  const browser = browserAt(site.url)
  await browser('POST /links/accept', { body: { token: tokenOf(link), password } })
  return browser
}

const tenantsOf = async (client: Client) => (await client('GET /session')).tenants.map(({ slug }) => slug)
const idOf = async (client: Client) => (await client('GET /session')).user?.id ?? ''

describe('an invitation', () => {
  it('says what it is for, and works once', async () => {
    const link = await invite(acme, 'acme', 'once@x.test')
    expect(link.url).toBe(`${site.url}/standin/invitation#${tokenOf(link)}`)
    expect(await site.client()('POST /links/open', { body: { token: tokenOf(link) } })).toEqual({
      kind: 'invitation',
      email: 'once@x.test',
      role: 'developer',
      tenant: { slug: 'acme', name: 'acme' },
    })
    const tries = await Promise.allSettled([accept(link), accept(link, OTHER)])
    expect(tries.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected'])
    expect((await acme('GET /tenants/{tenant}/members', { tenant: 'acme', query: { q: 'once' } })).items).toHaveLength(
      1,
    )
  })

  it('can be withdrawn, is replaced by the next, and expires', async () => {
    const withdrawn = await invite(acme, 'acme', 'gone@x.test')
    await acme('DELETE /tenants/{tenant}/invitations/{id}', { tenant: 'acme', id: withdrawn.id })
    await expect(accept(withdrawn)).rejects.toMatchObject(expired)
    const [first, second] = [await invite(acme, 'acme', 'late@x.test'), await invite(acme, 'acme', 'late@x.test')]
    await expect(accept(first)).rejects.toMatchObject(expired)
    expect((await acme('GET /tenants/{tenant}/invitations', { tenant: 'acme' })).items).toMatchObject([
      { id: second.id },
    ])
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(second.expiresAt) + 1 })
    await expect(accept(second)).rejects.toMatchObject(expired)
  })

  it('is no way back for the admin who made it', async () => {
    const rogue = await site.addMember('acme', 'rogue@x.test', 'admin')
    const link = await invite(rogue, 'acme', 'back@x.test')
    const demotion = { tenant: 'acme', id: await idOf(rogue), body: { role: 'developer' as const } }
    await acme('PATCH /tenants/{tenant}/members/{id}', demotion)
    await expect(accept(link)).rejects.toMatchObject(expired)
  })

  it('adds a tenant to the account whose password is given, also when two are accepted at once', async () => {
    const both = [await invite(acme, 'acme', 'both@x.test'), await invite(globex, 'globex', 'both@x.test')]
    await Promise.all(both.map((link) => accept(link)))
    expect(await tenantsOf(await site.signIn('both@x.test'))).toEqual(['acme', 'globex'])
  })

  it('tells nothing of an account elsewhere, and gives no hold on it', async () => {
    const seenBy = async (email: string) => {
      const session = await (await accept(await invite(acme, 'acme', email), OTHER))('GET /session')
      return JSON.stringify({ ...session, user: { ...session.user, id: '' } }).replaceAll(email, '')
    }
    expect(await seenBy('admin@globex.test')).toBe(await seenBy('nobody@globex.test'))
    expect(await tenantsOf(await site.signIn('admin@globex.test'))).toEqual(['globex'])
  })

  it('gains nothing from being first to an address', async () => {
    const squatter = await accept(await invite(acme, 'acme', 'later@x.test'), OTHER)
    await accept(await invite(globex, 'globex', 'later@x.test'))
    const owner = await accept(await site.api('POST /users/invitations', { body: { email: 'later@x.test' } }))
    expect(await owner('GET /session')).toMatchObject({ platformAdmin: true, tenants: [{ slug: 'globex' }] })
    expect(await squatter('GET /session')).toMatchObject({ platformAdmin: false, tenants: [{ slug: 'acme' }] })
  })
})

describe("a tenant's reset link", () => {
  const reset = async (member: Client) =>
    acme('POST /tenants/{tenant}/members/{id}/reset', { tenant: 'acme', id: await idOf(member) })

  it('replaces the password, and ends the sessions and tokens', async () => {
    const member = await site.addMember('acme', 'forgot@x.test', 'developer')
    const { secret } = await member('POST /tokens', { body: { name: 'ci', scopes: ['read'] } })
    await accept(await reset(member), OTHER)
    expect(await tenantsOf(await site.signIn('forgot@x.test', OTHER))).toEqual(['acme'])
    await expect(site.signIn('forgot@x.test')).rejects.toMatchObject({ code: 'wrong-credentials' })
    await expect(tenantsOf(member)).rejects.toMatchObject({ code: 'unauthenticated' })
    await expect(tenantsOf(site.client(secret))).rejects.toMatchObject({ code: 'unauthenticated' })
  })

  it('reaches neither other tenants nor the platform, also when these came after the link', async () => {
    const member = await site.addMember('acme', 'wide@x.test', 'developer')
    const link = await reset(member)
    await site.addMember('globex', 'wide@x.test', 'admin')
    await site.api('PATCH /users/{id}', { id: await idOf(member), body: { platformAdmin: true } })
    const holder = await accept(link, OTHER)
    expect(await holder('GET /session')).toMatchObject({ platformAdmin: false, tenants: [{ slug: 'acme' }] })
    const owner = await site.signIn('wide@x.test')
    expect(await owner('GET /session')).toMatchObject({ platformAdmin: true, tenants: [{ slug: 'globex' }] })
  })

  it('dies with the membership', async () => {
    const member = await site.addMember('acme', 'left@x.test', 'developer')
    await site.addMember('globex', 'left@x.test', 'developer')
    const link = await reset(member)
    await acme('DELETE /tenants/{tenant}/members/{id}', { tenant: 'acme', id: await idOf(member) })
    await expect(accept(link, OTHER)).rejects.toMatchObject(expired)
  })
})

it("a platform admin's reset link keeps all memberships, and joins accounts that end with one password", async () => {
  const first = await accept(await invite(acme, 'acme', 'twice@x.test'))
  await accept(await invite(globex, 'globex', 'twice@x.test'), OTHER)
  const joined = await accept(await site.api('POST /users/{id}/reset', { id: await idOf(first) }), OTHER)
  expect(await tenantsOf(joined)).toEqual(['acme', 'globex'])
  expect((await site.api('GET /users', { query: { q: 'twice' } })).items).toHaveLength(1)
  await expect(tenantsOf(first)).rejects.toMatchObject({ code: 'unauthenticated' })
})
