import { afterAll, describe, expect, it } from 'vitest'
import { fetchLocal } from '../support/http.js'
import { serve } from '../support/server.js'
import { pluginSource } from './fixtures.js'

const site = await serve()
afterAll(site.close)

async function send(method: string, path: string, body?: string | object, headers = {}) {
  const response = await fetchLocal(`${site.url}/api/standin/v1${path}`, {
    method,
    body: typeof body === 'object' ? JSON.stringify(body) : body,
    headers: { authorization: `Bearer ${site.adminToken}`, ...headers },
  })
  const text = await response.text()
  return { status: response.status, headers: response.headers, body: text && JSON.parse(text) }
}

const UPLOAD = '/tenants/acme/plugins?filename=a.tsx'
const LOGIN = '/tenants/acme/points/login'
const live = () => site.server.lookup.byHostname('acme.localhost')?.points.get('login')?.plugins[0]?.version
const versions = async () => (await send('GET', '/tenants/acme/plugins')).body.items[0].versions.length

describe('the main job', () => {
  it('creates a tenant that is served at once', async () => {
    expect(await send('POST', '/tenants', { slug: 'acme', name: 'Acme' })).toMatchObject({
      status: 201,
      body: { slug: 'acme', url: `http://acme.localhost:${site.port}` },
    })
    expect(site.server.lookup.byHostname('acme.localhost')?.name).toBe('Acme')
    expect((await send('POST', '/tenants', { slug: 'acme', name: 'Again' })).status).toBe(409)
  })

  it('takes the raw body as the file, whatever its content type', async () => {
    const as = (type: string, text: string) =>
      send('POST', UPLOAD, pluginSource('hello', text), { 'content-type': type })
    const created = (version: number, status = 201) => ({ status, body: { name: 'hello', version } })
    expect(await as('application/x-www-form-urlencoded', 'a+b%20')).toMatchObject(created(1))
    expect(await as('application/json', 'a+b%20')).toMatchObject(created(1, 200))
    expect(await as('multipart/form-data', 'two')).toMatchObject(created(2))
  })

  it('activates, follows latest, rolls back and restores the original', async () => {
    expect((await send('PUT', LOGIN, { plugins: [{ name: 'hello', version: 1 }] })).status).toBe(200)
    expect(live()).toBe(1)
    await send('PUT', LOGIN, { plugins: [{ name: 'hello' }] })
    await send('POST', UPLOAD, pluginSource('hello', 'three'))
    expect(live()).toBe(2)
    expect((await send('POST', `${LOGIN}/rollback`)).status).toBe(200)
    expect(live()).toBe(1)
    await send('PUT', LOGIN, { plugins: [{ name: 'hello', version: 'latest' }] })
    await send('POST', UPLOAD, pluginSource('hello', 'four'))
    expect(live()).toBe(4)
    await send('PUT', LOGIN, { plugins: [] })
    expect(live()).toBeUndefined()
  })

  it('gives the second of two editors a conflict', async () => {
    const { revision } = (await send('GET', LOGIN)).body
    const edit = (version: number) => send('PUT', LOGIN, { plugins: [{ name: 'hello', version }], revision })
    expect([(await edit(1)).status, (await edit(2)).status, live()]).toEqual([200, 409, 1])
  })
})

describe('a refusal', () => {
  it('of a bad file is a problem with diagnostics', async () => {
    const { status, headers, body } = await send('POST', UPLOAD, 'export default {\n  name: ,\n}')
    expect([status, headers.get('content-type')]).toEqual([422, 'application/problem+json'])
    expect(body).toMatchObject({ code: 'syntax-error', diagnostics: [{ line: 2, column: 9 }] })
  })

  it("of a file past the tenant's limit stores nothing", async () => {
    const padded = (bytes: number) => pluginSource('hello', 'big').padEnd(bytes)
    const tooLarge = { status: 413, body: { code: 'too-large', limit: 'fileBytes' } }
    expect(await send('POST', UPLOAD, padded(2 * 1024 * 1024 + 1))).toMatchObject(tooLarge)
    await send('PUT', '/tenants/acme/limits', { overrides: { fileBytes: 1000 } })
    expect(await send('POST', UPLOAD, padded(1001))).toMatchObject(tooLarge)
    expect(await versions()).toBe(4)
    expect((await send('POST', UPLOAD, padded(1000))).status).toBe(201)
  })

  it('meets a body that was cut short, and one that never ends', async () => {
    const headers = { host: 'localhost', authorization: `Bearer ${site.adminToken}` }
    const post = (init: object) =>
      site.server.handle(new Request(`http://localhost/api/standin/v1${UPLOAD}`, { method: 'POST', headers, ...init }))
    const cut = await post({ body: pluginSource('hello', 'cut'), headers: { ...headers, 'content-length': '900' } })
    const body = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(100)) })
    const endless = await post({ body, duplex: 'half' })
    expect([cut.status, endless.status, await versions()]).toEqual([400, 413, 5])
  })

  it.each([
    [
      { plugins: [{ name: 'hello', setting: {} }] },
      'plugins[0] has the unknown field "setting". Did you mean "settings"?',
    ],
    [{ plugins: [], colour: 1 }, 'The body has the unknown field "colour". The fields are: plugins, revision.'],
    [{}, 'plugins is required.'],
    [{ plugins: 'hello' }, 'plugins must be an array.'],
    [{ plugins: [{ name: 'hello', version: '2' }] }, 'plugins[0].version must be a version number or "latest".'],
  ])('of the body %j names the field', async (body, detail) => {
    expect((await send('PUT', LOGIN, body)).body).toEqual({ status: 422, code: 'invalid-input', detail })
  })

  it.each(
    [
      ['POST', '/tenants/acme/plugins', 'x', 422, 'filename is required.'],
      ['GET', '/tenants?limt=3', undefined, 422, 'Did you mean "limit"?'],
      ['GET', '/tenants?limit=0', undefined, 422, 'limit'],
      ['PUT', '/tenants/acme/limits', '{"overrides":{"cpuMS":5}}', 422, 'cpuMS'],
      ['PUT', LOGIN, '{"plugins":', 400, 'must be JSON'],
      ['PUT', LOGIN, `${'['.repeat(50_000)}${']'.repeat(50_000)}`, 422, 'nested'],
      ['PUT', LOGIN, ' '.repeat(1024 * 1024 + 1), 413, 'too large'],
      ['PUT', '/tenants/acme/points/logn', '{"plugins":[]}', 404, 'Did you mean "login"?'],
      ['GET', '/tenants/acme/plugins/hello/versions/1e0', undefined, 404, 'Give a number'],
      ['GET', '/nothing', undefined, 404, 'nothing at this path'],
    ].map(([method, path, body, status, detail]) => ({ method, path, body, status, detail })),
  )('of $method $path says $detail', async ({ method, path, body, status, detail }) => {
    const answer = await send(String(method), String(path), body as string | undefined)
    expect(answer).toMatchObject({ status, body: { detail: expect.stringContaining(String(detail)) } })
  })

  it('of a method lists those that the path has', async () => {
    const { status, headers } = await send('PATCH', LOGIN)
    expect([status, headers.get('allow')]).toEqual([405, 'GET, PUT'])
  })
})
