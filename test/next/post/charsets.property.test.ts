import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseBody } from '../../../lib/next/post/body.js'
import { propertyRuns } from '../../support/property.js'

const URLENCODED = 'application/x-www-form-urlencoded'
const MULTIPART = 'multipart/form-data; boundary=cut'

/** `body` has one character for each byte. */
async function read(type, body) {
  const init = { method: 'POST', headers: { 'content-type': type }, body: Buffer.from(body, 'latin1') }
  return [...(await parseBody(new Request('http://shop.test', init), 2 ** 20)).form]
}

const part = (name, content, more = '') =>
  `--cut\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${content}\r\n`
const multipart = (...parts) => `${parts.join('')}--cut--\r\n`
const percent = (bytes) => Buffer.from(bytes, 'latin1').toString('hex').replace(/../g, '%$&')

const ASCII = { a: 'a', ' ': ' ', '&': '&', '=': '=', '+': '+', '%': '%' }
const ALPHABETS = {
  'windows-1252': { ü: '\xfc', '€': '\x80', '“': '\x93' },
  'ISO-8859-1': { ü: '\xfc', é: '\xe9' },
  'iso-8859-15': { '€': '\xa4', œ: '\xbd' },
  'KOI8-R': { ж: '\xd6' },
  Shift_JIS: { 表: '\x95\x5c', あ: '\x82\xa0' },
  'EUC-KR': { 한: '\xc7\xd1' },
  utf8: { ü: '\xc3\xbc' },
}

const forms = fc.constantFrom(...Object.keys(ALPHABETS)).chain((charset) => {
  const text = fc
    .array(fc.constantFrom(...Object.entries({ ...ASCII, ...ALPHABETS[charset] })), { minLength: 1 })
    .map((letters) => ({ text: letters.map(([text]) => text).join(''), bytes: letters.map(([, b]) => b).join('') }))
  return fc.record({ charset: fc.constant(charset), fields: fc.array(fc.tuple(text, text), { minLength: 1 }) })
})

test('a form reads the same wherever it declares its charset', () =>
  fc.assert(
    fc.asyncProperty(forms, async ({ charset, fields }) => {
      const expected = fields.map((pair) => pair.map(({ text }) => text))
      const named = [...expected, ['_charset_', charset]]
      const query = fields.map((pair) => pair.map(({ bytes }) => percent(bytes)).join('=')).join('&')
      const parts = fields.map(([name, value]) => part(name.bytes, value.bytes))
      expect(await read(`${URLENCODED}; charset="${charset}"`, query)).toEqual(expected)
      expect(await read(URLENCODED, `${query}&_charset_=${charset}`)).toEqual(named)
      expect(await read(`${MULTIPART}; charset=${charset}`, multipart(...parts))).toEqual(expected)
      expect(await read(MULTIPART, multipart(...parts, part('_charset_', charset)))).toEqual(named)
    }),
    propertyRuns(),
  ))

test("a part's own charset comes first, and a file keeps its bytes", async () => {
  const body = multipart(
    part('own', '\xd6', '\r\nContent-Type: text/plain; charset=koi8-r'),
    part('plain', '\xd6'),
    part('file', '\xd6\r\n\r\n\xff', '; filename="\xd6.txt"\r\nContent-Type: text/plain; charset=unheard-of'),
  )
  const { own, plain, file } = Object.fromEntries(await read(`${MULTIPART}; charset=latin1`, body))
  expect([own, plain, file.name]).toEqual(['ж', 'Ö', 'Ö.txt'])
  expect([...new Uint8Array(await file.arrayBuffer())]).toEqual([0xd6, 13, 10, 13, 10, 0xff])
})

test('bytes that are not escaped, and a value that holds "=", are read too', async () => {
  expect(await read(`${URLENCODED}; charset=latin1`, 'name=J\xfcrgen+M&sum=1=%FC&empty=')).toEqual([
    ['name', 'Jürgen M'],
    ['sum', '1=ü'],
    ['empty', ''],
  ])
})

test.each([
  [`${URLENCODED}; charset=klingon`, 'a=b'],
  [URLENCODED, '_charset_=klingon&a=b'],
  [MULTIPART, multipart(part('a', 'b', '\r\nContent-Type: text/plain; charset="klingon"'))],
])('an unknown charset is named in the error: %s', async (type, body) => {
  await expect(read(type, body)).rejects.toMatchObject({
    code: 'bad-request',
    message: expect.stringContaining('"klingon"'),
  })
})
