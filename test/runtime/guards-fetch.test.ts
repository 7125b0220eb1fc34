import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders } from 'node:http'
import { type AddressInfo, connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeEach, expect, test, vi } from 'vitest'
import { DEFAULT_LIMITS, type Limits } from '../../lib/common/limits.js'
import type { FetchRequest } from '../../lib/protocol/call.js'
import type { Network } from '../../lib/runtime/fetch/connection.js'
import { guardedFetch } from '../../lib/runtime/fetch/fetch.js'
import { OPEN_FETCHES_OF_TENANT } from '../../lib/runtime/fetch/open-fetches.js'
import { answerOf, errorOf, openShop, page, until } from './support/site.js'

const received: { method?: string; headers: IncomingHttpHeaders; body: string }[] = []
let hungUp = false
const held = []

const mock = createServer(async (request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? '', 'http://mock.test')
  received.push({ method: request.method, headers: request.headers, body: await text(request) })
  if (pathname === '/go') {
    response.writeHead(Number(searchParams.get('status') ?? 302), { location: searchParams.get('to') ?? '/go' }).end()
  } else if (pathname === '/bomb') {
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(4_000_000)))
  } else if (pathname === '/twice') {
    response.writeHead(200, { 'content-encoding': 'gzip, gzip' }).end(gzipSync(gzipSync('a')))
  } else if (pathname === '/hollow') {
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(Buffer.concat(Array(200_000).fill(gzipSync(''))))
  } else if (pathname === '/held') {
    held.push(response)
  } else if (pathname === '/endless') {
    response.on('close', () => (hungUp = true)).write('a')
  } else response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('{"café":1}'))
}).listen(0, '127.0.0.1')
await once(mock, 'listening')
afterAll(() => void mock.close().closeAllConnections())

const PUBLIC = '93.184.216.34'
const resolve = vi.fn<Network['resolve']>()
/** The addresses that the guard asked for. Whatever it asks, the only socket ever opened is to the mock. */
const asked: string[] = []
const unreachable = new Set<string>()
const network: Network = {
  resolve,
  connect({ hostname }, done) {
    asked.push(hostname)
    if (unreachable.has(hostname))
      return done(Object.assign(new Error(`connect ${hostname}`), { code: 'ECONNREFUSED' }), null)
    const socket = connect((mock.address() as AddressInfo).port, '127.0.0.1', () => done(null, socket))
  },
}

beforeEach(() => {
  resolve.mockReset().mockResolvedValue([PUBLIC])
  received.length = asked.length = 0
  unreachable.clear()
  hungUp = false
})

function get(
  url: string,
  more: Partial<FetchRequest> & { limits?: Partial<Limits>; allowed?: string[]; tenantId?: string } = {},
) {
  return guardedFetch(
    { url, method: 'GET', headers: [], body: null, ...more },
    {
      tenantId: more.tenantId ?? 'acme',
      grant: [`fetch:${new URL(url).host}`, 'fetch:second.test'],
      limits: { ...DEFAULT_LIMITS, fetchMs: 30_000, ...more.limits },
      network,
      allowedPrivateAddresses: more.allowed ?? [],
      signal: new AbortController().signal,
    },
  )
}

const refused = { code: 'fetch-refused' }

test('the connection goes to the address that was checked, with one lookup', async () => {
  resolve.mockResolvedValueOnce([PUBLIC]).mockResolvedValue(['10.0.0.1'])
  const response = await get('http://api.test/', {
    headers: [
      ['Host', 'inner.test'],
      ['X-Key', 'k'],
    ],
  })
  expect(response).toMatchObject({ status: 200, body: '{"café":1}' })
  expect(asked).toEqual([PUBLIC])
  expect(received[0]?.headers).toMatchObject({ host: 'api.test', 'x-key': 'k' })
})

test.each([
  ...['0.0.0.0', '10.1.2.3', '100.64.0.1', '127.0.0.2', '169.254.1.1', '172.16.0.1', '192.168.0.1', '192.0.0.8'],
  ...['198.18.0.1', '224.0.0.1', '240.0.0.1', '255.255.255.255', '::', '::1', '::a00:1', '::ffff:10.0.0.1'],
  ...[
    `::ffff:${PUBLIC}`,
    '64:ff9b::a00:1',
    '2002:a00:1::',
    '2001::1',
    'fc00::1',
    'fe80::1%eth0',
    'ff02::1',
    'nonsense',
  ],
])('a name that also resolves to %s is refused', async (address) => {
  resolve.mockResolvedValue([PUBLIC, address])
  const error = await get('http://api.test/').catch((error) => error)
  expect(error).toMatchObject(refused)
  expect(error.message).not.toContain(address)
  expect(asked).toEqual([])
})

test.each(['127.0.0.1', '2130706433', '0x7f.1', '0177.0.0.1', '[::1]', '[::ffff:7f00:1]'])(
  'the address %s is refused even when it is granted',
  async (host) => {
    await expect(get(`http://${host}/`)).rejects.toMatchObject(refused)
    expect(asked).toEqual([])
  },
)

test('the host can allow a private address or range, and only that', async () => {
  const allowed = ['10.0.0.0/24', 'fd00::7']
  for (const address of ['10.0.0.9', 'fd00::7']) {
    resolve.mockResolvedValue([address])
    await get('http://api.test/', { allowed })
  }
  resolve.mockResolvedValue(['10.0.1.9'])
  await expect(get('http://api.test/', { allowed })).rejects.toMatchObject(refused)
  expect(asked).toEqual(['10.0.0.9', 'fd00::7'])
})

test('the next address is tried when one does not answer, and a failure names none', async () => {
  resolve.mockResolvedValue([PUBLIC, '2606:2800::1'])
  unreachable.add(PUBLIC)
  expect((await get('http://api.test/')).status).toBe(200)
  unreachable.add('2606:2800::1')
  await expect(get('http://api.test/')).rejects.toThrow(/^The fetch of api.test failed: ECONNREFUSED.$/)
})

test('a body that would keep a decompressor busy without giving anything is refused', async () => {
  await expect(get('http://api.test/twice')).rejects.toMatchObject(refused)
  await expect(get('http://api.test/hollow')).rejects.toThrow('UND_ERR_RES_EXCEEDED_MAX_SIZE')
})

test("a tenant's fetches beyond its share wait, and another tenant's pass them", async () => {
  const fetches = Array.from({ length: OPEN_FETCHES_OF_TENANT + 1 }, () => get('http://api.test/held'))
  await until(() => expect(held).toHaveLength(OPEN_FETCHES_OF_TENANT))
  await expect(get('http://api.test/', { limits: { fetchMs: 50 } })).rejects.toMatchObject({ limit: 'fetchMs' })
  expect((await get('http://api.test/', { tenantId: 'globex' })).status).toBe(200)
  expect(asked).toHaveLength(OPEN_FETCHES_OF_TENANT + 1)

  for (const response of held.splice(0)) response.end()
  await until(() => expect(held).toHaveLength(1))
  held.pop().end()
  expect(new Set((await Promise.all(fetches)).map(({ status }) => status))).toEqual(new Set([200]))
})

test('each redirect is checked again', async () => {
  await expect(get('http://api.test/go?to=http://third.test/')).rejects.toMatchObject({
    code: 'capability-not-granted',
  })
  await expect(get('http://api.test/go?to=http://api.test:81/')).rejects.toMatchObject({
    code: 'capability-not-granted',
  })
  await expect(get('http://api.test/go?to=data:,hi')).rejects.toMatchObject(refused)
  resolve.mockResolvedValueOnce([PUBLIC]).mockResolvedValueOnce(['10.0.0.1'])
  await expect(get('http://api.test/go?to=/')).rejects.toMatchObject(refused)
  await expect(get('http://api.test/go')).rejects.toThrow('more than 5 times')
  expect(new Set(asked)).toEqual(new Set([PUBLIC]))
})

test('credentials follow a redirect only within one origin', async () => {
  const headers = Object.entries({ authorization: 'a', cookie: 'b', 'x-api-key': 'c', accept: 'text/x' })
  await get('http://api.test/go?status=307&to=/', { method: 'post', headers, body: 'sent' })
  expect(received[1]).toMatchObject({ method: 'POST', body: 'sent', headers: Object.fromEntries(headers) })

  const { url } = await get('http://api.test/go?to=http://second.test/', { method: 'POST', headers, body: 'sent' })
  expect(url).toBe('http://second.test/')
  expect(received[3]).toMatchObject({ method: 'GET', body: '', headers: { accept: 'text/x' } })
  expect(Object.keys(received[3]?.headers ?? {}).join()).not.toMatch(/authorization|cookie|x-api-key/)
})

test('size is limited after decompression, and for what is sent', async () => {
  await expect(get('http://api.test/bomb')).rejects.toMatchObject({ limit: 'fetchBytes' })
  const large = { method: 'POST', body: 'x'.repeat(11), limits: { fetchBytes: 10 } }
  await expect(get('http://api.test/', large)).rejects.toMatchObject({ limit: 'fetchBytes' })
})

test('time is limited, for the body and for the lookup', async () => {
  const limits = { fetchMs: 300 }
  await expect(get('http://api.test/endless', { limits })).rejects.toMatchObject({ limit: 'fetchMs' })
  resolve.mockReturnValue(new Promise(() => {}))
  await expect(get('http://api.test/', { limits })).rejects.toMatchObject({ limit: 'fetchMs' })
})

const fetching = {
  capabilities: ['fetch:api.test'],
  points: page(`async ({ fetch, request }) => {
    const answers = []
    for (const path of request.json) answers.push(await (await fetch('http://api.test' + path)).json())
    return answers
  }`),
}

test('a plugin fetches a limited number of times', async () => {
  const { shop } = await openShop({ network })
  await shop.install('client', fetching)
  await shop.limit({ fetches: 2 })
  expect(answerOf(await shop.act(['/', '/']))).toEqual([{ café: 1 }, { café: 1 }])
  expect(errorOf(await shop.act(['/', '/', '/'])).message).toContain('the limit fetches is 2')
  expect(received).toHaveLength(4)
})

test('the connection is closed when the guest times out', async () => {
  const { shop } = await openShop({ network })
  await shop.install('client', fetching)
  await shop.render()
  await shop.limit({ wallMs: 1500, fetchMs: 600_000 })
  expect(errorOf(await shop.act(['/endless'])).limit).toBe('wallMs')
  await until(() => expect(hungUp).toBe(true))
})

test('a preview fetches nothing that no admin has granted', async () => {
  const { shop } = await openShop({ network })
  await shop.upload('client', fetching)
  const preview = await shop.preview('home', 'client')
  expect(errorOf(await shop.act(['/'], { preview })).code).toBe('capability-not-granted')
  expect(asked).toEqual([])
})
