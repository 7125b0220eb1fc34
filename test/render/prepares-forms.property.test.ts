import fc from 'fast-check'
import { parseFragment } from 'parse5'
import { expect, test } from 'vitest'
import { HOST_ACTION, LINK } from '../../lib/protocol/tree.js'
import { prepareForms } from '../../lib/render/forms/prepare.js'
import { propertyRuns } from '../support/property.js'
import { htmlOf } from '../support/render.js'
import { check, h } from './wire.js'

const OPTIONS = { pointId: 'home', path: '/home', hasNonce: false }
const TRICKY = [
  '"',
  "'",
  '<',
  '>',
  '&',
  '&lt;',
  '</textarea>',
  '<input name="a">',
  '</form>',
  ' a="b"',
  '\n',
  'é',
  '$&',
]
const text = fc.array(fc.constantFrom(...TRICKY), { minLength: 1 }).map((parts) => parts.join(''))

const nodesOf = (root) => check(root, { rules: { actions: ['save'] } }).nodes

function elementsOf(nodes) {
  const walk = ({ tagName, attrs, childNodes = [] }) => [
    ...(tagName
      ? [
          {
            tag: tagName,
            text: childNodes[0]?.value,
            ...Object.fromEntries(attrs.map(({ name, value }) => [name, value])),
          },
        ]
      : []),
    ...childNodes.flatMap(walk),
  ]
  return walk(parseFragment(htmlOf(nodes)))
}

/** A link makes the elements around it nodes of the spine, and a `div` without one makes them a string of HTML. */
const SHAPES = {
  html: (fields) => h('div', {}, h('form', { method: 'post' }, [HOST_ACTION, 'save'], ...fields)),
  root: (fields) => h('form', { method: 'post' }, [HOST_ACTION, 'save'], ...fields),
  spine: (fields) => h('form', { method: 'post' }, [HOST_ACTION, 'save'], ...fields, [LINK, { href: '/' }, 'Home']),
}

test('any text comes back as text, in the field that had it, however the form is built', () =>
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(SHAPES)), text, text, text, (shape, name, value, message) => {
      const form = shape([
        h('label', {}, name, h('input', { name: `a${name}`, defaultValue: message })),
        h('textarea', { name: 'note', defaultValue: message }),
        h(
          'select',
          { name: 'size' },
          h('option', { value: '', selected: true }, 'None'),
          h('option', { value }, 'Some'),
        ),
        h('input', { type: 'checkbox', name: 'extra', value }),
        h('input', { type: 'PASSWORD', name: 'word' }),
      ])
      const before = elementsOf(prepareForms(nodesOf(form), OPTIONS).nodes)
      const refused = {
        hostAction: 'save',
        outline: before.find((element) => element.name === '$standin-outline').value,
        typed: [`a${name}`, 'note', 'size', 'extra', 'word'].map((field) => [field, value]),
        fieldErrors: { [`a${name}`]: message },
      }
      const after = elementsOf(prepareForms(nodesOf(form), { ...OPTIONS, refused }).nodes)
      const named = (field) => after.find((element) => element.name === field)
      const [span] = after.filter(({ tag }) => tag === 'span')
      expect(after.filter((element) => element !== span).map(({ tag }) => tag)).toEqual(before.map(({ tag }) => tag))
      expect(named(`a${name}`)).toMatchObject({ value, 'aria-invalid': 'true', 'aria-describedby': span.id })
      expect([span.text, named('note').text, named('extra').checked]).toEqual([message, value, ''])
      expect(after.filter((element) => 'selected' in element).map((option) => option.value)).toEqual([value])
      expect(named('word').value).toBeUndefined()
    }),
    propertyRuns(),
  ))

test.each([
  {},
  { method: 'get' },
  { method: 'post', action: 'https://elsewhere.example/home' },
  { method: 'post', action: '/cart' },
])('a form with %j is left alone', (props) => {
  const nodes = nodesOf(h('form', props, h('input', { name: 'a' })))
  const refused = { typed: [['a', 'b']], fieldErrors: {} }
  expect(prepareForms(nodes, { ...OPTIONS, ticketFor: () => 'ticket', refused })).toEqual({ nodes, hasForms: false })
})

test('a form cannot make the browser send a charset that it does not declare', () => {
  const form = h('form', { method: 'post', acceptCharset: 'ISO-8859-1', 'accept-charset': 'koi8-r' })
  for (const root of [form, h('div', {}, form)]) {
    expect(htmlOf(prepareForms(nodesOf(root), OPTIONS).nodes)).not.toMatch(/charset/i)
  }
})

test('neither tickets nor values can multiply the size of the page', () => {
  const long = 'x'.repeat(100_000)
  const forms = Array.from({ length: 200 }, () =>
    h('form', { method: 'post' }, ...Array(5).fill(h('input', { name: 'a' }))),
  )
  const options = { ...OPTIONS, ticketFor: () => long, refused: { typed: [['a', long]], fieldErrors: {} } }
  expect(htmlOf(prepareForms(nodesOf(h('div', {}, ...forms)), options).nodes).length).toBeLessThan(1_400_000)
})
