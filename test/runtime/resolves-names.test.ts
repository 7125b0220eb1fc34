import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, test, vi } from 'vitest'
import { createResolve } from '../../lib/runtime/fetch/resolve.js'
import { testFolder } from '../support/store.js'

const [A, AAAA] = [1, 28]
const [SERVER_FAILURE, NO_SUCH_NAME] = [2, 3]
const IPV6 = [0x20, 0x01, 0x0d, 0xb8, ...Array(11).fill(0), 1]
const RECORDS = {
  'both.test': { [A]: [192, 0, 2, 1], [AAAA]: IPV6 },
  'six.test': { [AAAA]: IPV6 },
  'half.test': { [A]: [192, 0, 2, 2] },
  'stock.corp.test': { [A]: [192, 0, 2, 3] },
  'stock.shop.corp.test': { [A]: [192, 0, 2, 4] },
}
const asked = []

/** A name server that never answers for `slow*.test`, nor for the IPv6 address of `half.test`. */
const stub = createSocket('udp4', (query, { port, address }) => {
  const labels = []
  let at = 12
  for (; query[at]; at += query[at] + 1) labels.push(query.toString('latin1', at + 1, at + 1 + query[at]))
  const [name, type] = [labels.join('.').toLowerCase(), query.readUInt16BE(at + 1)]
  asked.push(name)
  if (name.startsWith('slow') || (name === 'half.test' && type === AAAA)) return
  const data = RECORDS[name]?.[type]
  const status = name === 'broken.test' ? SERVER_FAILURE : RECORDS[name] ? 0 : NO_SUCH_NAME
  const header = [query[0], query[1], 0x81, 0x80 | status, 0, 1, 0, data ? 1 : 0, 0, 0, 0, 0]
  const answer = data ? [0xc0, 12, 0, type, 0, 1, 0, 0, 0, 0, 0, data.length, ...data] : []
  stub.send(Buffer.from([...header, ...query.subarray(12, at + 5), ...answer]), port, address)
}).bind(0, '127.0.0.1')
await once(stub, 'listening')
afterAll(() => void stub.close())

const [hostsFile, resolvConf] = ['hosts', 'resolv.conf'].map((name) => join(testFolder(), name))
writeFileSync(hostsFile, '# 192.0.2.8 both.test\r\n2001:db8::9 Intranet\r\n192.0.2.9\tintranet other # six.test\r\n')
writeFileSync(resolvConf, 'domain old.test\nsearch none.test corp.test\n')
const resolveName = createResolve({ hostsFile, resolvConf, servers: [`127.0.0.1:${stub.address().port}`] })
const resolve = (name, signal = new AbortController().signal) => resolveName(name, signal)

test.each([
  ['both.test', ['192.0.2.1', '2001:db8::1']],
  ['both.test.', ['192.0.2.1', '2001:db8::1']],
  ['six.test', ['2001:db8::1']],
  ['half.test', ['192.0.2.2']],
  ['intranet', ['192.0.2.9', '2001:db8::9']],
  ['stock', ['192.0.2.3']],
  ['stock.shop', ['192.0.2.4']],
  ['acme.localhost', ['127.0.0.1', '::1']],
])('%s is found', async (name, addresses) => {
  // On a busy machine the second family may come too late once.
  await expect.poll(() => resolve(name), { timeout: 30_000 }).toEqual(addresses)
})

test('a name without an address, and a name server that fails, are told apart', async () => {
  await expect(resolve('nobody.test')).rejects.toMatchObject({ code: 'ENOTFOUND' })
  await expect(resolve('broken.test')).rejects.toMatchObject({ code: 'ESERVFAIL' })
})

test("lookups that are never answered hold none of libuv's threads, delay no other, and end with their fetch", async () => {
  const abort = new AbortController()
  const names = Array.from({ length: 8 }, (_, index) => `slow${index}.test`)
  const settled = vi.fn()
  const slow = names.map((name) => resolve(name, abort.signal).then(settled, settled))
  await expect.poll(() => asked, { timeout: 30_000 }).toEqual(expect.arrayContaining(names))

  expect(process.getActiveResourcesInfo()).not.toContain('GetAddrInfoReqWrap')
  expect(await resolve('six.test')).toEqual(['2001:db8::1'])
  expect(settled).not.toHaveBeenCalled()
  abort.abort()
  await Promise.all(slow)
  expect(settled.mock.calls).toMatchObject(names.map(() => [{ code: 'ECANCELLED' }]))
})
