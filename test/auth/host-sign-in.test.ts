import { afterAll, expect, it } from 'vitest'
import type { ConsoleUser } from '../../lib/points/config.js'
import { browserAt, serve } from '../support/server.js'

const staff = new Map<string | null, ConsoleUser>()
const site = await serve({
  env: { STANDIN_LOG_LEVEL: 'silent' },
  config: { consoleUser: ({ headers }) => staff.get(headers.get('x-staff')) ?? null },
})
for (const slug of ['acme', 'globex']) await site.api('POST /tenants', { body: { slug, name: slug } })
afterAll(site.close)

function signedInByHost(user: ConsoleUser, headers = {}) {
  staff.set(user.email, user)
  return browserAt(site.url, { 'x-staff': user.email, ...headers })
}

const restore = { tenant: 'acme', point: 'home', body: { plugins: [] } }

it('gives the roles that the host gives now, to tokens too', async () => {
  const sam = signedInByHost({ email: 'sam@host.test', roles: { acme: 'admin', unknown: 'admin' } })
  expect(await sam('GET /session')).toMatchObject({ via: 'host', tenants: [{ slug: 'acme', role: 'admin' }] })
  const token = await sam('POST /tokens', { body: { name: 'ci', scopes: ['release'], days: 300 } })
  expect(Date.parse(token.expiresAt) - Date.now()).toBeLessThanOrEqual(7 * 86_400_000)
  const script = site.client(token.secret)
  await script('PUT /tenants/{tenant}/points/{point}', restore)

  signedInByHost({ email: 'sam@host.test', roles: { acme: 'developer' } })
  for (const client of [sam, script]) {
    await expect(client('PUT /tenants/{tenant}/points/{point}', restore)).rejects.toMatchObject({ code: 'forbidden' })
  }
  staff.clear()
  await expect(sam('GET /session')).rejects.toMatchObject({ code: 'unauthenticated' })
})

it('never mixes with a password account of the same address', async () => {
  const local = await site.addMember('globex', 'root@host.test', 'admin')
  const hosted = signedInByHost({ email: 'root@host.test', platformAdmin: true })
  expect(await hosted('GET /session')).toMatchObject({ platformAdmin: true, tenants: [] })
  expect(await local('GET /session')).toMatchObject({ via: 'password', platformAdmin: false })
})

it('cannot be given a password by a reset link', async () => {
  const { user } = await signedInByHost({ email: 'kim@host.test', roles: { acme: 'developer' } })('GET /session')
  const reset = site.api('POST /tenants/{tenant}/members/{id}/reset', { tenant: 'acme', id: user?.id ?? '' })
  await expect(reset).rejects.toMatchObject({ code: 'conflict' })
})

it("has its writes checked by origin, since the host's cookie is sent by itself", async () => {
  const tricked = signedInByHost({ email: 'lee@host.test', platformAdmin: true }, { origin: 'http://acme.localhost' })
  await expect(tricked('PUT /tenants/{tenant}/points/{point}', restore)).rejects.toMatchObject({ code: 'cross-origin' })
})

it('names a role that does not exist', async () => {
  const odd = signedInByHost({ email: 'odd@host.test', roles: { acme: 'owner' as 'admin' } })
  await expect(odd('GET /session')).rejects.toThrow('"owner" is not a role')
})

it("gives roles by the host's own id for a tenant, which a new holder of the slug does not share", async () => {
  await site.server.hostTenants.save({ externalId: 7, slug: 'initech' }, {})
  const joe = signedInByHost({ email: 'joe@host.test', rolesByExternalId: { 7: 'admin', 99: 'admin' } })
  expect(await joe('GET /session')).toMatchObject({ tenants: [{ slug: 'initech', role: 'admin' }] })
  await site.server.hostTenants.save({ externalId: 8, slug: 'initech' }, {})
  await expect(joe('GET /tenants/{tenant}', { tenant: 'initech' })).rejects.toMatchObject({ code: 'not-found' })
})
