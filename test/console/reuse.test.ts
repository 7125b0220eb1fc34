import { test } from 'vitest'
import { card, createShop, inspect, see, useConsole } from './support.js'

useConsole()

const PLUGIN = `export default { name: 'welcome', points: { home: {
  component: ({ request }) =>
    request.query.has('time') ? Date.now() : 'Hello',
} } }`

test('a point says whether its page is reused, and names the read that prevents it', async () => {
  const shop = await createShop('reuse')
  await shop.upload(PLUGIN)
  await shop.activate('home', { name: 'welcome' })
  const page = await shop.open('/points/home')
  const live = card(page, 'Live now')
  await see(live, 'Reused for requests with the same request.query. This is from a run on the sample data.')
  await inspect(page, 'reused')

  await shop.visit('/?time')

  await see(live, /Not reused.*because it reads the clock.*"reuseSeconds"/)
  await inspect(page, 'not-reused')
})
