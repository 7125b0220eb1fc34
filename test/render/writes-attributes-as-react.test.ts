import { createElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { expect, test } from 'vitest'
import { LIST } from '../../lib/protocol/tree.js'
import { ATTRIBUTES } from '../../lib/render/allowed-attributes.js'
import { silenceReact } from '../guest/real-react.js'
import { htmlOf, withoutPreloads } from '../support/render.js'
import { check, errorOf, h } from './wire.js'

silenceReact()

const VALUES = [
  ...['', 'text', '<"&\'>', '2', 0, 0.5, 3, -1, true, false].map((value) => [value, value]),
  [Number.NaN, { number: 'NaN' }],
  [[0], { object: '0' }],
  [[4], { object: '4' }],
]

/** These are refused with most values, which other tests show. */
const NOT_FREE = /^(style|attributeName)$/i
const PROPS = [...ATTRIBUTES.keys(), 'data-a', 'aria-a', 'defaultValue', 'defaultChecked'].filter(
  (prop) => !NOT_FREE.test(prop),
)

test.each(['span', 'a', 'input', 'button'])('every allowed attribute of <%s>, with every kind of value', (tag) => {
  for (const prop of PROPS) {
    const elements = VALUES.map(([value]) => createElement(tag, { [prop]: value, 'data-last': 1 }))
    const wire = VALUES.map(([, value]) => h(tag, { [prop]: value, 'data-last': 1 }))
    const expected = withoutPreloads(renderToStaticMarkup(createElement('div', null, ...elements)))

    expect(htmlOf(check(h('div', {}, ...wire)).nodes), `${prop} in HTML`).toBe(expected)
    expect(`<div>${htmlOf(check([LIST, ...wire]).nodes)}</div>`, `${prop} in the spine`).toBe(expected)
  }
})

test('a number in a style gets px exactly where React gives it', () => {
  const names = `animationIterationCount aspectRatio borderImageSlice columnCount flex flexBasis flexGrow fontSize fontWeight
    gap gridColumn gridRowEnd lineClamp lineHeight opacity order rotate scale strokeWidth tabSize top zIndex zoom --gap`
  const prefixed = (name) => ['Webkit', 'Moz', 'ms'].map((prefix) => prefix + name[0].toUpperCase() + name.slice(1))
  const style = Object.fromEntries(
    names.split(/\s+/).flatMap((name) => [name, ...prefixed(name)].map((key) => [key, 2])),
  )

  const [{ html }] = check(h('div', {}, h('b', { style: { style } }))).nodes

  expect(html).toBe(renderToStaticMarkup(createElement('b', { style })))
})

test.each(['submit', 'reset'])('an input of type %s keeps its label as a value, which a browser needs', (type) => {
  for (const prop of ['value', 'defaultValue']) {
    expect(check(h('input', { type, [prop]: 'Go' })).nodes[0].props).toEqual({ type, value: 'Go' })
  }
})

test.each(['file', 'FILE'])('an input of type %s loses its value, on which a browser would throw', (type) => {
  for (const prop of ['value', 'defaultValue']) {
    expect(check(h('input', { type, [prop]: 'a' })).nodes[0].props).toEqual({ type })
  }
})

test.each(['hasOwnProperty', 'toString', 'removeProperty', 'cssText', '0'])('the style key %s is refused', (key) => {
  expect(errorOf(h('p', { style: { style: { [key]: 'a' } } })).message).toMatch(/not a CSS property/)
})
