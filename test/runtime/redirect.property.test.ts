import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isStandinError } from '../../lib/common/errors.js'
import { checkRedirect } from '../../lib/runtime/redirect.js'
import { propertyRuns } from '../support/property.js'

const request = { method: 'POST', path: '/products/7', params: {}, search: '', locale: 'en', headers: {} }
const check = (location: string) => checkRedirect(location, { host: 'acme.test:3000', request }, ['redirect:pay.test'])

test.each([
  ['/cart?a=1#top', '/cart?a=1#top'],
  ['?saved=1', '/products/7?saved=1'],
  ['../cart', '/cart'],
  ['/a\r\nSet-Cookie: b', '/aSet-Cookie:%20b'],
  ['http://ACME.test:3000/cart', '/cart'],
  ['HTTPS://Pay.Test:443/x', 'https://pay.test/x'],
])('%j becomes %j', (given, location) => {
  expect(check(given)).toBe(location)
})

test.each([
  '//other.test',
  '/\\other.test',
  '\\\\other.test',
  '/\t/other.test',
  ' //other.test',
  '/.//other.test',
  '/a/..//other.test',
  'http://acme.test:3000//other.test',
  'http:other.test',
  'https://pay.test@other.test',
  'https://user:word@pay.test',
  'https://pay.test.other.test',
  'https://pay.test:8443',
  'https://globex.test:3000/',
  'javascript:alert(1)',
  'java\nscript:alert(1)',
  'data:text/html,hi',
  'http://',
  `/${'a'.repeat(4000)}`,
])('%j is refused', (location) => {
  expect(() => check(location)).toThrow(expect.objectContaining({ code: 'redirect-refused' }))
})

test('whatever is accepted fits a header, and leads a browser only here or to a granted host', () => {
  const pieces = ['/', '\\', '.', '..', '%2e', '%2f', '\t', '\n', ' ', '@', ':', '?', '#', 'http:', 'https:', 'é', '。']
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...pieces, 'other.test', 'pay.test', 'acme.test:3000', 'own.invalid') },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
  )
  const property = fc.property(fc.array(piece, { maxLength: 8 }), (parts) => {
    try {
      const location = check(parts.join(''))
      expect(location).toMatch(/^[!-~]+$/)
      for (const page of ['http://acme.test:3000/products/7', 'https://acme.test:3000/products/7']) {
        expect(['acme.test:3000', 'pay.test']).toContain(new URL(location, page).host)
      }
    } catch (error) {
      if (!isStandinError(error, 'redirect-refused')) throw error
    }
  })
  fc.assert(property, propertyRuns(2000))
})

test('a GET cannot be redirected to itself, however that is spelt, but a POST can', () => {
  const from = (method: string, location: string) =>
    checkRedirect(location, { host: 'acme.test', request: { ...request, method, path: '/café', search: 'q=a+b' } }, [])
  for (const same of ['/café?q=a+b', '?q=a%20b', '/caf%C3%A9?q=a+b#top', 'http://acme.test/x/../café?q=a+b']) {
    expect(() => from('GET', same)).toThrow('without end')
    expect(from('POST', same)).toContain('/caf%C3%A9?q=a')
  }
  expect([from('GET', '/café'), from('GET', '/tea?q=a+b')]).toEqual(['/caf%C3%A9', '/tea?q=a+b'])
})
