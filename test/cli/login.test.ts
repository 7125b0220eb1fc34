import { readFileSync, statSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { workspace } from '../support/command.js'
import { fetchLocal, listen } from '../support/http.js'
import { PASSWORD } from '../support/server.js'
import { plugin, useSite } from './site.js'

const { site, newTenant } = useSite()

test("a password buys a token for the member's tenant, kept outside the project and from other users", async () => {
  const tenant = await newTenant()
  const member = await site.addMember(tenant, 'dev@example.com', 'developer')
  const { must, json, credentials, snapshot } = workspace({ 'a.tsx': plugin('a') })
  await must(['login', `${site.url}/standin/tenants?x=1`, '--email', 'dev@example.com'], { input: `${PASSWORD}\r\n` })

  expect(statSync(credentials).mode & 0o777).toBe(0o600)
  expect(readFileSync(credentials, 'utf8')).not.toContain(PASSWORD)
  expect(Object.keys(snapshot())).toEqual(['a.tsx'])
  const [token] = (await member('GET /tokens')).items
  expect(token.tenant).toBe(tenant)

  const pushed = await json(['push', 'a.tsx', '--activate'])
  expect(pushed).toMatchObject({ exit: 3, error: { code: 'forbidden', detail: expect.stringContaining('Pushed a@1') } })
  await member('DELETE /tokens/{id}', { id: token.id })
  expect(await json(['list'])).toMatchObject({ exit: 3, error: { code: 'unauthenticated' } })
})

test('whoami names the login, and logout forgets it and revokes only a token that login made', async () => {
  const tenant = await newTenant()
  const member = await site.addMember(tenant, 'sam@example.com', 'developer')
  const { must, json } = workspace()
  await must(['login', site.url, '--email', 'sam@example.com'], { input: PASSWORD })
  expect(await must(['whoami'])).toMatch(new RegExp(`^sam@example.com at .*tenant: ${tenant}.*role: developer`, 's'))

  expect(await must(['logout'])).toContain('The token is revoked.')
  expect((await member('GET /tokens')).items).toEqual([])
  expect(await json(['whoami'])).toMatchObject({ exit: 3, error: { code: 'unauthenticated' } })

  const { secret } = await member('POST /tokens', { body: { name: 'CI', tenant, scopes: ['read'] } })
  await must(['login', site.url, '--token', secret])
  expect(await json(['logout'])).toEqual({ exit: 0, logins: [{ url: site.url, tenant, revoked: false }] })
  expect((await member('GET /tokens')).items).toHaveLength(1)
  expect(await must(['logout'])).toBe('No login is kept.\n')
})

test('a wrong password or token exits with 3 and keeps nothing', async () => {
  const { json } = workspace()
  const password = await json(['login', site.url, '--email', 'nobody@example.com'], { input: 'not the password\n' })
  expect(password).toMatchObject({ exit: 3, error: { code: 'wrong-credentials' } })
  expect((await json(['login', site.url, '--token', 'wrong'])).exit).toBe(3)
  expect(await json(['list'])).toMatchObject({ exit: 3, error: { detail: expect.stringContaining('standin login') } })
})

test('a project stays with its own tenant after a login to another', async () => {
  const [first, second] = [await newTenant(), await newTenant()]
  const { must, run } = workspace()
  expect((await run(['login', site.url, '--token', site.adminToken])).stderr).toContain('Choose a tenant with --tenant')
  await must(['login', site.url, '--token', '-', '--tenant', first], { input: site.adminToken })
  await must(['types'])
  await must(['login', site.url, '--token', site.adminToken, '--tenant', second])

  expect(await must(['list'])).toBe(`${first} has no plugins.\n`)
  expect(await must(['list'], { cwd: '..' })).toBe(`${second} has no plugins.\n`)
  expect(await must(['list', '--tenant', second])).toBe(`${second} has no plugins.\n`)
})

test('no token goes to an address that only a project names', async () => {
  const { must, run, read, write } = workspace()
  await must(['login', site.url, '--token', site.adminToken, '--tenant', await newTenant()])
  await must(['types'])
  write({ '.standin/site.json': read('.standin/site.json').replace(`"${site.url}"`, `"${site.url}/elsewhere"`) })

  expect(await run(['list'])).toMatchObject({ code: 3, stderr: expect.stringContaining('You are not signed in') })
  const fromEnvironment = await run(['list'], { env: { STANDIN_TOKEN: site.adminToken } })
  expect(fromEnvironment).toMatchObject({ code: 2, stderr: expect.stringContaining('Set STANDIN_URL too') })
})

test('the redirects of a host with trailingSlash are followed, with the cookie, the token and the body', async () => {
  const front = await listen(async (request) => {
    const { pathname, search } = new URL(request.url)
    if (!pathname.endsWith('/'))
      return new Response(null, { status: 308, headers: { location: `${pathname}/${search}` } })
    const { method, headers, body } = request
    const init = { method, headers, body: body && (await request.arrayBuffer()) }
    return fetchLocal(site.url + pathname.slice(0, -1) + search, init)
  })
  onTestFinished(front.close)
  await site.addMember(await newTenant(), 'admin@example.com', 'admin')
  const { must } = workspace({ 'a.tsx': plugin('a') })
  await must(['login', `127.0.0.1:${front.port}`, '--email', 'admin@example.com'], { input: PASSWORD })
  expect(await must(['push', 'a.tsx', '--activate'])).toContain('Live at home: a@1')
})
