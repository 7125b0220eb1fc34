import { afterAll, beforeAll, expect, test } from 'vitest'
import { orderAt, shown } from '../support/e2e.js'
import { pluginSource, startHost } from '../support/host.js'
import { testPostgres } from '../support/store.js'

const SOON = { timeout: 30_000 }
const postgres = await testPostgres()
let servers: Awaited<ReturnType<typeof startHost>>[] = []

beforeAll(async () => {
  const env = {
    DATABASE_URL: await postgres.createDatabase(),
    STANDIN_SECRET: 'one secret that both servers share, long enough',
  }
  servers = await Promise.all([startHost({ env, examples: true }), startHost({ env, examples: true })])
})

afterAll(async () => {
  await Promise.all(servers.map((server) => server.remove()))
})

const home = (text) => pluginSource('front', `home: { component: () => <h1>${text}</h1> }`)
const heading = async (shop) => shown(await shop.fetch('/')).match(/<h1>(.*?)<\/h1>/)?.[1]

async function sharedTenant() {
  const here = await servers[0].newTenant()
  const there = servers[1].tenant(here.slug)
  await expect.poll(() => heading(there), SOON).toBe('Good things for every day')
  return [here, there]
}

test('servers that start together migrate and seed once', async () => {
  for (const server of servers) {
    await expect.poll(() => heading(server.tenant('acme')), SOON).toBe('Acme Supply has everything')
    expect((await server.must('GET', '/tenants/acme/plugins/acme-home')).versions).toHaveLength(1)
  }
})

test('a change on either server goes live on the other', async () => {
  const [here, there] = await sharedTenant()
  await here.install(home('From here'), { version: 'latest' })
  await expect.poll(() => heading(there), SOON).toBe('From here')
  await there.upload(home('From there'))
  await expect.poll(() => heading(here), SOON).toBe('From there')
})

test('each event is delivered by one server', async () => {
  const [here, there] = await sharedTenant()
  await here.install(pluginSource('listener', `'order.placed': { on: ({ event, log }) => log(event.id) }`))
  await here.install(home('Ready'))
  await expect.poll(() => heading(there), SOON).toBe('Ready')
  await Promise.all(Array.from({ length: 20 }, (_, index) => orderAt(index % 2 ? here : there)))
  const delivered = async () => (await there.logs().then(here.logs)).map(({ message }) => message)
  await expect.poll(async () => new Set(await delivered()).size, SOON).toBe(20)
  expect(await delivered()).toHaveLength(20)
})

test('while the database is down, loaded plugins are served, others fall back, and writes get 503', async () => {
  const loaded = await sharedTenant()
  const [, unloaded] = await sharedTenant()
  await servers[0].tenant(unloaded.slug).install(home('Not loaded'))
  await loaded[0].install(home('Loaded'), { version: 'latest' })
  for (const shop of loaded) await expect.poll(() => heading(shop), SOON).toBe('Loaded')

  let running = true
  const load = Promise.all(
    [...loaded, ...loaded].map(async (shop) => {
      for (let request = 0; running && request < 20_000; request++) expect(await heading(shop)).toBe('Loaded')
    }),
  )
  async function outage() {
    await postgres.stop()
    expect(await heading(unloaded)).toBe('Good things for every day')
    for (const server of servers) {
      const write = await server.api('PUT', `${unloaded.base}/points/home`, { plugins: [] })
      expect(write).toMatchObject({ status: 503, json: { code: 'store-unavailable' } })
    }
    await postgres.start()
    await expect.poll(() => heading(unloaded), SOON).toBe('Not loaded')
  }
  await Promise.all([load, outage().finally(() => (running = false))])

  await expect.poll(() => loaded[0].upload(home('Recovered')).catch(() => null), SOON).toBeTruthy()
  await expect.poll(() => heading(loaded[1]), SOON).toBe('Recovered')
})
