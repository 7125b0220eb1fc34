import { expect, test } from 'vitest'
import { ISLAND, LINK, LIST } from '../../lib/protocol/tree.js'
import { check, errorOf, h } from './wire.js'

const at = { line: 1, column: 1 }
const template = (tag, ...children) => ({ tag, props: {}, children, at })
const many = (count, node) => [LIST, ...Array.from({ length: count }, () => node)]
const nested = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, null)
const inner = (html) => h('div', { dangerouslySetInnerHTML: html })

test('nodes are counted after templates are expanded', () => {
  const options = { templates: [template('p', template('b', 'text'))], limits: { outputNodes: 31 } }

  expect(check(h('div', {}, many(10, [0])), options).nodes).toHaveLength(1)
  expect(errorOf(h('div', {}, many(10, [0]), 'one more'), options)).toMatchObject({
    code: 'limit-exceeded',
    limit: 'outputNodes',
  })
})

test('a small tree cannot expand into a large page', () => {
  const templates = [template('p', 'a'.repeat(1_000_000))]

  expect(errorOf(h('div', {}, many(10_000, [0])), { templates }).limit).toBe('outputBytes')
})

test('bytes are counted after escaping, in UTF-8', () => {
  const limits = { outputBytes: 1000 }

  expect(check(h('p', {}, 'a'.repeat(900)), { limits }).nodes).toHaveLength(1)
  for (const node of [
    h('p', {}, '"'.repeat(200)),
    h('p', {}, '€'.repeat(400)),
    h('p', { title: '€'.repeat(400) }),
    '€'.repeat(400),
  ]) {
    expect(errorOf(node, { limits }).limit).toBe('outputBytes')
  }
})

test('depth is counted through templates and inner HTML', () => {
  const options = { templates: [template('div', template('div', { hole: 1, at }))], limits: { outputDepth: 10 } }

  expect(
    check(
      nested(5, (child) => [0, child]),
      options,
    ).nodes,
  ).toHaveLength(1)
  expect(
    errorOf(
      h(
        'div',
        {},
        nested(5, (child) => [0, child]),
      ),
      options,
    ).limit,
  ).toBe('outputDepth')
  expect(check(inner('<div>'.repeat(9)), options).nodes).toHaveLength(1)
  expect(errorOf(inner('<div>'.repeat(10)), options).limit).toBe('outputDepth')
})

test('lists and props cannot nest without end', () => {
  const props = nested(300, (value) => ({ value }))

  expect(errorOf(nested(2500, (child) => [LIST, child])).limit).toBe('outputDepth')
  expect(errorOf([ISLAND, 'A', props, null, 'p00000000-'], { rules: { islands: ['A'] } }).limit).toBe('outputDepth')
})

test('far fewer elements are left for Next to render', () => {
  const link = [LINK, { href: '/' }, null]

  expect(check(many(5000, link)).nodes).toHaveLength(5000)
  expect(errorOf(many(5001, link))).toMatchObject({ limit: 'outputNodes', message: expect.stringContaining('Use <a>') })
})

test.each([
  ['nests', '<div>'.repeat(400_000), 'outputDepth'],
  ['is wide', '<br>'.repeat(400_000), 'outputNodes'],
  [
    'makes the parser copy its formatting',
    `<p>${Array.from({ length: 200 }, (_, n) => `<b id=b${n}>`).join('')}${'<p>a'.repeat(100_000)}`,
    'outputNodes',
  ],
  ['comes to nothing', '</b>'.repeat(600_000), 'outputBytes'],
])('inner HTML that %s is stopped while it is parsed', (_what, html, limit) => {
  expect(errorOf(inner(html)).limit).toBe(limit)
})
