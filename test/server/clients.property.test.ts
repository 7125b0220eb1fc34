import { channel } from 'node:diagnostics_channel'
import { EventEmitter } from 'node:events'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { watchClients } from '../../lib/server/clients.js'
import { fetchLocal, listen } from '../support/http.js'
import { propertyRuns } from '../support/property.js'

const OWN = '192.0.2.1'
const PROXY = '198.51.100.7'
const VISITOR = '203.0.113.9'
const FORGED = { 'x-forwarded-for': '203.0.113.200', 'x-forwarded-host': 'globex.test', 'x-forwarded-proto': 'https' }

const client = watchClients(['198.51.100.0/24', '2001:db8:1::/48'])

/** The headers of a made-up request from this peer, once Node has announced it. Nothing is sent anywhere. */
function arriving(remoteAddress: string, headers: Record<string, string>, socket = new EventEmitter()) {
  const request = { headers: { ...headers }, socket: Object.assign(socket, { remoteAddress, localAddress: OWN }) }
  channel('http.server.request.start').publish({ request, response: {}, socket })
  return request.headers
}

const seen = (peer: string, headers: Record<string, string>) => client(new Headers(arriving(peer, headers)))

it('sees the peer of a real request', async () => {
  const http = await listen((request) => Response.json(client(request.headers)))
  const response = await fetchLocal(`http://ACME.localhost.:${http.port}/`)
  await http.close()
  expect(await response.json()).toMatchObject({ address: '127.0.0.1', hostname: 'acme.localhost', secure: false })
})

it("believes none of a stranger's headers", () => {
  const [stamp = ''] = Object.keys(arriving(VISITOR, {}))
  const text = fc.stringMatching(/^[!-~]{0,80}$/)
  const forged = fc.record({ 'x-forwarded-for': fc.ipV4(), 'x-forwarded-host': fc.domain(), [stamp]: text })
  const truth = { address: VISITOR, host: 'acme.test', hostname: 'acme.test', secure: false }
  fc.assert(
    fc.property(forged, (headers) => {
      expect(seen(`::ffff:${VISITOR}`, { ...FORGED, ...headers, host: 'acme.test' })).toEqual(truth)
    }),
    propertyRuns(),
  )
})

it.each(['127.0.0.1', '::1', PROXY, '2001:db8:1::5', OWN])('believes a proxy at %s', (peer) => {
  const headers = { ...FORGED, host: 'internal', 'x-forwarded-host': 'Acme.test:8443', 'x-forwarded-for': VISITOR }
  expect(seen(peer, headers)).toEqual({ address: VISITOR, host: 'Acme.test:8443', hostname: 'acme.test', secure: true })
})

it('ignores whatever a visitor put in front of its own address', () => {
  fc.assert(
    fc.property(fc.oneof(fc.ipV4(), fc.ipV6(), fc.stringMatching(/^[!-~]{0,40}$/)), (claim) => {
      expect(seen(PROXY, { 'x-forwarded-for': `${claim}, ${VISITOR}:5123, 198.51.100.8` }).address).toBe(VISITOR)
    }),
    propertyRuns(),
  )
})

it.each(['127.0.0.1', OWN])("keeps the visitor and the tenant through Next's own fetch from %s", (peer) => {
  const first = arriving(VISITOR, { ...FORGED, host: 'acme.test' })
  const again = seen(peer, { ...first, host: `${peer}:3000` })
  expect(again).toMatchObject({ address: VISITOR, hostname: 'acme.test', secure: false })
})

it('believes only Host of a request that came before the subscription, even with the id of one that has ended', () => {
  const socket = new EventEmitter()
  const id = arriving(VISITOR, {}, socket)
  socket.emit('close')
  const headers = new Headers({ ...FORGED, host: 'acme.test', ...id })
  expect(client(headers)).toEqual({ address: 'unknown', host: 'acme.test', hostname: 'acme.test', secure: false })
})
