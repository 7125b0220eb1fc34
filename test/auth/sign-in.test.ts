import { afterAll, afterEach, describe, expect, it, vi } from 'vitest'
import { fetchLocal } from '../support/http.js'
import { browserAt, PASSWORD, serve } from '../support/server.js'

const names = ['ada', 'bea', 'cy', 'dee', 'eve']
const site = await serve({
  config: {
    seed: {
      tenants: [{ slug: 'acme', name: 'Acme' }],
      users: names.map((name) => ({ email: `${name}@acme.test`, password: PASSWORD, roles: { acme: 'admin' } })),
    },
  },
})
afterAll(site.close)
afterEach(() => vi.useRealTimers())

const from = (address: string) => browserAt(site.url, { 'x-forwarded-for': address })
const outcome = (browser: ReturnType<typeof from>, email: string, password: string) =>
  browser('POST /session', { body: { email, password } }).then(
    () => 'signed in',
    ({ code }) => code,
  )

function post(path: string, body: object, headers: Record<string, string> = {}) {
  return fetchLocal(`${site.url}/api/standin/v1${path}`, { method: 'POST', body: JSON.stringify(body), headers })
}

function later(minutes: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + minutes * 60_000, shouldAdvanceTime: true })
}

describe('a session', () => {
  it('starts with the password, whatever the case of the address', async () => {
    const ada = await site.signIn(' Ada@ACME.test')
    expect(await ada('GET /session')).toMatchObject({
      via: 'password',
      user: { email: 'ada@acme.test' },
      platformAdmin: false,
      tenants: [{ slug: 'acme', name: 'Acme', role: 'admin' }],
    })
  })

  it('is in a host-only cookie, prefixed over HTTPS', async () => {
    const https = { 'x-forwarded-proto': 'https' }
    const response = await post('/session', { email: 'ada@acme.test', password: PASSWORD }, https)
    const [cookie = ''] = response.headers.getSetCookie()
    expect(cookie).toMatch(/^__Host-standin-console=[\w.-]+; Path=\/; Max-Age=\d+; HttpOnly; SameSite=Lax; Secure$/)
    const sending = (pair: string) => browserAt(site.url, { ...https, cookie: pair })('GET /session')
    await expect(sending(cookie)).resolves.toMatchObject({ via: 'password' })
    await expect(sending(cookie.replace('__Host-', ''))).rejects.toMatchObject({ code: 'unauthenticated' })
  })

  it('ends at sign-out, also for a copy of its cookie', async () => {
    const ada = await site.signIn('ada@acme.test')
    const copy = browserAt(site.url, { cookie: ada.cookie() })
    await copy('GET /session')
    await ada('DELETE /session')
    await expect(copy('GET /session')).rejects.toMatchObject({ code: 'unauthenticated' })
  })

  it('expires', async () => {
    const ada = await site.signIn('ada@acme.test')
    later(15 * 24 * 60)
    await expect(ada('GET /session')).rejects.toMatchObject({ code: 'unauthenticated' })
  })

  it.each([{ origin: `http://acme.localhost:${site.port}` }, { origin: 'null' }, { 'sec-fetch-site': 'same-site' }])(
    'refuses a write, and a sign-in, with %o',
    async (headers) => {
      const cookie = (await site.signIn('ada@acme.test')).cookie()
      const invitation = { email: 'x@acme.test', role: 'admin' }
      const refused = [
        await post('/tenants/acme/invitations', invitation, { cookie, ...(headers as object) }),
        await post('/session', { email: 'ada@acme.test', password: PASSWORD }, { ...(headers as object) }),
      ]
      for (const response of refused) expect(await response.json()).toMatchObject({ code: 'cross-origin' })
      expect((await post('/tenants/acme/invitations', invitation, { cookie, origin: site.url })).status).toBe(201)
    },
  )

  it('is the only one left after its holder changes the password', async () => {
    const [here, there] = [await site.signIn('eve@acme.test'), await site.signIn('eve@acme.test')]
    const change = (current: string) =>
      here('PUT /account/password', { body: { current, password: 'a newer password' } })
    await expect(change('not it')).rejects.toMatchObject({ code: 'invalid-input' })
    await change(PASSWORD)
    await here('GET /session')
    await expect(there('GET /session')).rejects.toMatchObject({ code: 'unauthenticated' })
    expect(await outcome(from('192.0.2.1'), 'eve@acme.test', PASSWORD)).toBe('wrong-credentials')
    expect(await outcome(from('192.0.2.1'), 'eve@acme.test', 'a newer password')).toBe('signed in')
  })
})

describe('wrong passwords', () => {
  const guesses = (address: string, email: string, count: number) =>
    Promise.all(Array.from({ length: count }, (_, n) => outcome(from(address), email, `guess ${n}`)))

  it('get the same answer with and without an account', async () => {
    const answer = async (email: string) => (await post('/session', { email, password: 'wrong' })).text()
    expect(await answer('nobody@acme.test')).toBe(await answer('ada@acme.test'))
  })

  it('are throttled for the guesser only, and for a while', async () => {
    const known = from('192.0.2.7')
    await outcome(known, 'bea@acme.test', PASSWORD)
    const answers = await guesses('192.0.2.7', 'bea@acme.test', 12)
    expect(answers.filter((code) => code === 'throttled')).toHaveLength(2)
    expect(await outcome(from('192.0.2.7'), 'bea@acme.test', PASSWORD)).toBe('throttled')
    expect(await outcome(from('192.0.2.8'), 'bea@acme.test', PASSWORD)).toBe('signed in')
    expect(await outcome(known, 'bea@acme.test', PASSWORD)).toBe('signed in')

    const other = from('192.0.2.7')
    await outcome(other, 'cy@acme.test', PASSWORD)
    expect(await outcome(other, 'bea@acme.test', PASSWORD)).toBe('wrong-credentials')

    later(16)
    expect(await outcome(from('192.0.2.7'), 'bea@acme.test', PASSWORD)).toBe('signed in')
  })

  it('from many networks leave each fewer tries, but never none', async () => {
    for (const n of [1, 2, 3]) await guesses(`2001:db8:${n}::${n}`, 'dee@acme.test', 10)
    expect(await outcome(from('2001:db8:1::99'), 'dee@acme.test', 'same network')).toBe('throttled')
    expect((await guesses('192.0.2.20', 'dee@acme.test', 3)).sort()).toEqual([
      'throttled',
      'wrong-credentials',
      'wrong-credentials',
    ])
    expect(await outcome(from('192.0.2.21'), 'dee@acme.test', PASSWORD)).toBe('signed in')
  })
})

it('lets the holder of the admin token make the first platform admin', async () => {
  const browser = browserAt(site.url)
  const body = { email: 'root@host.test', password: PASSWORD }
  await expect(browser('POST /setup', { body: { ...body, adminToken: 'guess' } })).rejects.toMatchObject({
    code: 'wrong-credentials',
  })
  expect(await browser('GET /setup')).toEqual({ needed: true })
  await browser('POST /setup', { body: { ...body, adminToken: site.adminToken } })
  expect(await browser('GET /session')).toMatchObject({ platformAdmin: true })
  expect(await browser('GET /setup')).toEqual({ needed: false })
})
