import { expect, test } from 'vitest'
import { resolveSettings } from '../../lib/inspect/settings'
import { refusalOf } from '../compiler/support'

const schemas = {
  heading: { type: 'string', default: 'Welcome' },
  count: { type: 'integer', minimum: 1 },
  links: {
    type: 'array',
    items: { type: 'object', properties: { to: { type: 'string' } }, additionalProperties: false },
    default: [],
  },
  token: { type: 'string', secret: true, pattern: '^key-', default: 'key-none' },
}

test('given values replace defaults, also when they are empty', () => {
  expect(resolveSettings(schemas, { count: 2, heading: '' })).toEqual({
    heading: '',
    count: 2,
    links: [],
    token: 'key-none',
  })
})

test.each([
  [{}, '"count" has no default'],
  [{ count: 1, heding: 'a' }, '"heding" is not a setting of this plugin. Did you mean "heading"?'],
  [JSON.parse('{ "count": 1, "__proto__": {} }'), '"__proto__" is not a setting'],
  [{ count: 0 }, '"count" cannot be 0. 0 is less than 1'],
  [{ count: 1, heading: null }, '"heading" cannot be null'],
  [{ count: 1, links: [{ to: 1 }] }, 'At 0/to:'],
  [{ count: 1, links: [{ href: '/' }] }, '"href"'],
  [[], 'must be an object'],
])('%j is refused', async (given, text) => {
  const error = await refusalOf(() => resolveSettings(schemas, given))
  expect(error).toMatchObject({ code: 'settings-invalid', message: expect.stringContaining(text) })
})

test("a secret's value is not repeated", async () => {
  const { message } = await refusalOf(() => resolveSettings(schemas, { count: 1, token: 'hunter2' }))
  expect(message).toContain('"token"')
  expect(message).not.toContain('hunter2')
})

test.each([
  ['a pattern that backtracks', { pattern: '^(a+)+$' }, `${'a'.repeat(100)}!`, 'too long to check'],
  [
    'a pattern for keys',
    { patternProperties: { '^(a+)+$': true } },
    { [`${'a'.repeat(100)}!`]: 1 },
    'too long to check',
  ],
  ['a format that backtracks', { format: 'url' }, `http://${'a'.repeat(100)}!`, 'too long to check'],
  [
    'many items to compare',
    { uniqueItems: true },
    Array.from({ length: 100_000 }, (_, a) => ({ a })),
    'too long to check',
  ],
  ['a very deep value', {}, JSON.parse(`${'['.repeat(100_000)}${']'.repeat(100_000)}`), 'levels deep'],
])('%s does not stall the server', async (_name, schema, value, text) => {
  const error = await refusalOf(() => resolveSettings({ a: schema }, { a: value }))
  expect(error).toMatchObject({ code: 'settings-invalid', message: expect.stringContaining(text) })
})
