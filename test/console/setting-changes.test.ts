import { expect, test, vi } from 'vitest'

vi.stubGlobal('navigator', { languages: ['en'] })
const { settingChanges } = await import('../../lib/console/app/points/setting-changes.js')

const block = (type, title) => ({
  title,
  properties: { type: { const: type }, heading: { type: 'string', default: 'Hi' } },
})
const sections = {
  type: 'array',
  items: { oneOf: [block('hero', 'Hero'), block('text', 'Text'), block('faq', 'Questions')] },
}
const [hero, text, faq] = [{ type: 'hero' }, { type: 'text' }, { type: 'faq' }]

test.each([
  [[hero, text], [hero, text, faq], ['Sections: Questions is added at place 3']],
  [[hero, text, faq], [hero, faq], ['Sections: Text is removed']],
  [[hero, text, faq], [faq, hero, text], ['Sections: Questions moves to place 1']],
  [[hero, text], [hero, { ...text, heading: 'Tea' }], ['Sections › 2. Text › Heading: Hi → Tea']],
  [[hero], [{ ...hero, heading: 'Hi' }], []],
  [[hero], [text], ['Sections: Text is added at place 1', 'Sections: Hero is removed']],
])('blocks %j that become %j', (before, after, words) => {
  const changes = settingChanges('Sections', sections, before, after)
  expect(changes.map(({ label, from, to }) => `${label}: ${from ? `${from} → ` : ''}${to}`)).toEqual(words)
})
