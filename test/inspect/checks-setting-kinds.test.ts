import fc from 'fast-check'
import { expect, test } from 'vitest'
import { settingFault } from '../../lib/inspect/settings.js'
import { mapSetting } from '../../lib/protocol/settings.js'
import { propertyRuns } from '../support/property.js'

const formatted = (format) => ({ type: 'string', format })
const title = { type: 'string', maxLength: 5, default: 'Hi' }
const sections = {
  type: 'array',
  items: {
    oneOf: [
      {
        type: 'object',
        properties: { type: { const: 'hero' }, title, colour: formatted('color') },
        required: ['type', 'title'],
      },
      {
        type: 'object',
        properties: { type: { const: 'grid' }, count: { type: 'integer', maximum: 4 } },
        required: ['type'],
      },
    ],
  },
}

test.each([
  [
    'color',
    ['#fff', '#1A73E8cc', 'rgb(1 2 3 / 50%)', 'teal'],
    ['fff', '#12345', 'red; top: 0', 'url(/a)', 'rgb(1,2,3);'],
  ],
  [
    'image',
    ['/api/standin/assets/media/a-1.png', '/img/1.svg'],
    ['https://a.example/a.png', '//a.example/a', '/a.png")', '/a.woff2'],
  ],
  ['font', ['/api/standin/assets/media/a-1.woff2', 'serif'], ['/a.png', 'Comic Sans', 'constructor']],
  [
    'link',
    ['/a?b#c', '#top', 'https://a.example', 'mailto:a@a.example', 'tel:+1'],
    ['javascript:x', ' /a', '/\t/a', '/\\a', '//a', 'data:,'],
  ],
  [
    'rich-text',
    ['a > b', '<p><a href="/a">b</a></p>'],
    ['<script>', '<p style="x">', '<a href="javascript:x">', 'a < b'],
  ],
])('the format %s', (format, good, bad) => {
  const fits = (value) => settingFault(formatted(format), value) === undefined
  expect(['', ...good, ...bad].filter(fits)).toEqual(['', ...good])
})

test.each([
  [title, { default: 'Hi', fr: 'Bonjour' }, 'In "fr": String is too long'],
  [title, { default: 'Hi', French: 'Salut' }, '"French" is not a language tag'],
  [title, { default: 'Hi', fr: 1 }, 'In "fr": It is of type "number"'],
  [title, { fr: 'Salut' }, 'should be "string"'],
  [{ ...title, translatable: false }, { default: 'Hi' }, 'should be "string"'],
  [{ ...title, secret: true }, { default: 'Hi' }, 'does not fit'],
  [formatted('rich-text'), { default: '', fr: '<script>' }, 'In "fr": It has "<script>"'],
  [sections, [{ type: 'grid' }, { type: 'hero', title: 'Too long' }], 'At 1: At title: String is too long'],
  [sections, [{ type: 'hero', colour: 'x' }], 'At 0/colour: It is no colour'],
  [sections, [{ type: 'heor' }], 'At 0: Its "type" must be one of "hero", "grid"'],
])('a fault names its place: %#', (schema, value, message) => {
  expect(settingFault(schema, value)).toContain(message)
})

test('whatever is accepted gives a plugin texts that fit, in every language', () => {
  const word = fc.oneof(fc.string({ maxLength: 7 }), fc.jsonValue({ maxDepth: 1 }))
  const texts = fc.dictionary(fc.constantFrom('default', 'fr', 'pt-BR', '__proto__', 'x'), word)
  const fields = { type: fc.constantFrom('hero', 'grid', '__proto__'), title: fc.oneof(word, texts), count: word }
  const block = fc.oneof(fc.record(fields, { requiredKeys: ['type'] }), fc.jsonValue())
  let heroes = 0
  fc.assert(
    fc.property(fc.array(block, { maxLength: 2 }), (given) => {
      const value = JSON.parse(JSON.stringify(given))
      if (settingFault(sections, value)) return
      for (const hero of mapSetting(sections, value, (_, part) => part).filter(({ type }) => type === 'hero')) {
        heroes++
        for (const text of typeof hero.title === 'string' ? [hero.title] : Object.values(hero.title))
          expect(text).toMatch(/^.{0,5}$/su)
      }
    }),
    propertyRuns(1500),
  )
  expect(heroes).toBeGreaterThan(0)
})
