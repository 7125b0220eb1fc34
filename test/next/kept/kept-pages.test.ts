import { text } from 'node:stream/consumers'
import { expect, test } from 'vitest'
import { askInMemory } from '../../../lib/next/in-memory.js'
import { answerIfKept } from '../../../lib/next/kept/kept-pages.js'
import { setStandin } from '../../../lib/next/standin.js'

setStandin({ server: { config: {}, client: () => ({ host: 'shop.test', secure: false, address: '192.0.2.1' }) } })

/** Asks for a prerendered page. `posted` is what is left of a POST that ran no action and went on as a GET. */
async function ask(tenant, posted) {
  async function listener(incoming, response) {
    const page = {
      incoming,
      response,
      variant: () => [],
      isPrerendered: () => true,
      bypassesCache: () => false,
      cachedOriginal: async () => ({ renderedAt: 1, staleAt: Infinity }),
    }
    const open = { tenant, preview: null, url: { path: '/', search: '' }, posted }
    if (!(await answerIfKept(page, { id: 'home' }, open))) response.end(posted?.notice ?? 'The page')
  }
  const answer = await askInMemory(listener, '/', {})
  return [answer.headers['x-standin-cache'], await text(answer)]
}

test("the notice about one visitor's POST is not kept for others, and a kept page does not hide it", async () => {
  const tenant = { id: 'shop', points: new Map() }
  const posted = { notice: 'Not accepted' }
  const answers = []
  for (const each of [posted, undefined, undefined, posted]) answers.push(await ask(tenant, each))
  expect(answers).toEqual([
    [undefined, 'Not accepted'],
    ['MISS', 'The page'],
    ['HIT', 'The page'],
    [undefined, 'Not accepted'],
  ])
})
