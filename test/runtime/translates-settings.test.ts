import { expect, test } from 'vitest'
import { htmlOf } from '../support/render.js'
import { openShop } from './support/site.js'

const text = { type: 'string', default: 'Hello' }
const block = { type: 'object', properties: { type: { const: 'note' }, text, size: { type: 'integer', default: 2 } } }
const settings = { heading: text, unread: text, notes: { type: 'array', items: { oneOf: [block] }, default: [] } }
const points = {
  home: '{ component: ({ settings }) => [settings.heading, ...settings.notes.map((note) => note.text + note.size)].join() }',
}

async function open(given) {
  const { shop, guest } = await openShop()
  await shop.install('page', { points, settings }, given)
  async function render(locale) {
    const request = { method: 'GET', path: '/', params: {}, search: '', locale, headers: {} }
    const { nodes, reuse } = await shop.render('live', { request })
    return { html: htmlOf(nodes), took: reuse.took.request }
  }
  return { render, runs: () => guest.mock.calls.length }
}

test("a plugin gets each text in the visitor's language, and its render is reused for that language alone", async () => {
  const { render, runs } = await open({
    heading: { default: 'Hi', fr: 'Salut', 'fr-CA': 'Allô', 'pt-BR': 'Oi', de: '' },
    notes: [{ type: 'note', text: { default: 'Sale', fr: 'Soldes' } }],
  })
  expect(await render('fr')).toEqual({ html: 'Salut,Soldes2', took: ['locale'] })
  const shown = []
  for (const locale of ['fr-ca', 'fr-BE', 'pt', 'de', 'fri', 'fr']) shown.push((await render(locale)).html)
  expect(shown).toEqual(['Allô,Soldes2', 'Salut,Soldes2', 'Oi,Sale2', 'Hi,Sale2', 'Hi,Sale2', 'Salut,Soldes2'])
  expect(runs()).toBe(6)
})

test('texts that do not differ, or that are not read, take nothing from the request', async () => {
  const { render, runs } = await open({
    heading: { default: 'Hi', fr: 'Hi', de: '' },
    unread: { default: 'One', fr: 'Un' },
    notes: [{ type: 'note' }],
  })
  for (const locale of ['fr', 'de']) expect(await render(locale)).toEqual({ html: 'Hi,Hello2', took: [] })
  expect(runs()).toBe(1)
})
