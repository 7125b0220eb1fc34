import { expect, test } from 'vitest'
import { check, errorOf } from './wire.js'

test('meta keeps what a plugin may set', () => {
  const openGraph = { title: 'A', images: ['/a.png', 'https://shop.example/b.png'] }
  const meta = { title: '<A>', description: null, keywords: 'tea', robots: 'noindex', openGraph }

  expect(check(null, { meta }).meta).toEqual({ title: '<A>', keywords: ['tea'], robots: 'noindex', openGraph })
  expect(check(null).meta).toBeNull()
})

test.each([
  ['Welcome', /meta must be an object/],
  [{ title: 7 }, /meta.title must be a string/],
  [{ robots: { index: 'no' } }, /true or false/],
  [{ openGraph: { images: ['\\'] } }, /backslash/],
  [{ openGraph: { images: [{ url: '\t/' }] } }, /control character/],
  [{ openGraph: { images: [{}] } }, /needs a url/],
  [{ alternates: { canonical: 'https:' } }, /not a valid address/],
  [{ openGraph: { images: ['javascript:run()'] } }, /meta.openGraph.images\[0\] is a javascript: address/],
  [{ openGraph: { images: ['http://'] } }, /not a valid address/],
  [{ keywords: Array(101).fill('a') }, /more than 100 items/],
])('meta %j is refused', (meta, reason) => {
  expect(errorOf(null, { meta })).toMatchObject({ code: 'output-invalid', message: expect.stringMatching(reason) })
})

test('meta counts towards the size of the output', () => {
  expect(errorOf(null, { meta: { title: 'a'.repeat(200) }, limits: { outputBytes: 100 } }).limit).toBe('outputBytes')
})

test("meta takes the usual shapes of Next's metadata", () => {
  const openGraph = { type: 'article', url: '/a', siteName: 'Acme' }
  const meta = {
    title: { absolute: 'A' },
    robots: { index: false, follow: true },
    alternates: { canonical: '/a' },
    twitter: { card: 'summary', title: 'A', description: 'B' },
  }

  const rendered = check(null, { meta: { ...meta, openGraph: { ...openGraph, images: [{ url: '/a.png' }] } } })

  expect(rendered.meta).toEqual({ ...meta, openGraph: { ...openGraph, images: ['/a.png'] } })
  expect(rendered.warnings).toEqual([])
})

test.each([
  [{ titel: 'A' }, /Did you mean "title"/],
  [{ other: { refresh: '0' } }, /meta.other was dropped/],
  [{ title: { template: '%s' } }, /meta.title.template was dropped/],
  [{ openGraph: { type: 'product' } }, /"product" was dropped/],
])('meta %j is dropped with a warning', (given, reason) => {
  const { meta, warnings } = check(null, { meta: given })

  expect(meta).toEqual({})
  expect(warnings).toMatchObject([{ message: expect.stringMatching(reason) }])
})
