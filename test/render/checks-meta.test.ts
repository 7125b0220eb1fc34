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
  [{ titel: 'A' }, /Did you mean "title"/],
  [{ other: { refresh: '0' } }, /cannot set "other"/],
  [{ title: { absolute: 'A' } }, /meta.title must be a string/],
  [{ openGraph: { images: ['javascript:run()'] } }, /meta.openGraph.images\[0\] is a javascript: address/],
  [{ openGraph: { images: ['http://'] } }, /not a valid address/],
  [{ keywords: Array(101).fill('a') }, /more than 100 items/],
])('meta %j is refused', (meta, reason) => {
  expect(errorOf(null, { meta })).toMatchObject({ code: 'output-invalid', message: expect.stringMatching(reason) })
})

test('meta counts towards the size of the output', () => {
  expect(errorOf(null, { meta: { title: 'a'.repeat(200) }, limits: { outputBytes: 100 } }).limit).toBe('outputBytes')
})
