import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { shown, useHost } from '../support/e2e.js'
import { NEXT, pluginSource, startHost } from '../support/host.js'

const demo = useHost()
const JSON_POST = { body: '{}', headers: { 'content-type': 'application/json', accept: 'application/json' } }

/** Every part of the page says which upload it is from. The action writes one number to two documents. */
const numbered = (number) =>
  pluginSource(
    'numbered',
    `home: {
      loader: () => ${number},
      meta: () => ({ title: 'upload-${number}' }),
      async action({ storage }) {
        const pair = storage.collection('pair')
        const next = ((await pair.get('left')) ?? 0) + 1
        await pair.put('left', next)
        await pair.put('right', next)
        return next
      },
      component: ({ loaded }) => <h1>upload-{loaded} upload-${number}</h1>,
    }`,
    `capabilities: ['storage'], css: 'h1 { order: ${number} }'`,
  )
const uploadsIn = (response) => [...shown(response).matchAll(/upload-(\d+)/g)].map(([, number]) => Number(number))

/** Repeats a step until the server is gone. Any answer but success fails the test. */
async function untilKilled(step) {
  try {
    for (;;) await step()
  } catch (error) {
    if (!['ECONNRESET', 'ECONNREFUSED', 'EPIPE'].includes(error.code)) throw error
  }
}

test('after each of 50 kills, all that was acknowledged is there and nothing is half written', {
  timeout: 900_000,
}, async () => {
  // `npm start` would check at each start whether the build is current.
  const host = await startHost({ args: [NEXT, 'start'] })
  onTestFinished(host.remove)
  const shop = await host.newTenant()
  await host.must('PUT', `${shop.base}/limits`, { overrides: { uploadsPerHour: 100_000, versions: 100_000 } })
  await shop.install(numbered(0))
  const uploadOf = new Map([[1, 0]])
  let uploads = 0
  let activated = 1
  let written = 0

  for (let kill = 0; kill < 50; kill++) {
    const before = { activated, written }
    const work = Promise.all([
      untilKilled(async () => {
        const number = ++uploads
        const { version } = await shop.upload(numbered(number))
        uploadOf.set(version, number)
        await shop.activate('home', { name: 'numbered', version, grant: ['storage'] })
        activated = version
      }),
      untilKilled(async () => {
        const { status, json } = await shop.fetch('/', JSON_POST)
        expect(status).toBe(200)
        written = json.result
      }),
    ])
    // The kill comes while both kinds of write are in full swing, at another moment each time.
    const busy = () => activated > before.activated && written > before.written
    await Promise.race([work, expect.poll(busy, { timeout: 60_000, interval: 5 }).toBe(true)])
    await sleep((kill * 7) % 60)
    await host.stop('SIGKILL')
    await work
    await host.start()

    const [live] = (await host.must('GET', `${shop.base}/points/home`)).plugins
    expect([activated, Math.max(...uploadOf.keys())]).toContain(live.version)
    expect(uploadsIn(await shop.fetch('/'))).toEqual(Array(3).fill(uploadOf.get(live.version)))
    const [left, right] = (await host.must('GET', `${shop.base}/storage/numbered/pair`)).items.map(({ value }) => value)
    expect(right).toBe(left)
    expect([written, written + 1]).toContain(left)
    ;[activated, written] = [live.version, left]
  }

  const { versions } = await host.must('GET', `${shop.base}/plugins/numbered`)
  expect(versions.map(({ version }) => version)).toEqual(expect.arrayContaining([...uploadOf.keys()]))
  for (const { version } of versions) {
    const { text } = await host.api('GET', `${shop.base}/plugins/numbered/versions/${version}/source`)
    const number = uploadOf.get(version) ?? Number(text.match(/upload-(\d+)/)[1])
    expect(text).toBe(numbered(number))
    await shop.activate('home', { name: 'numbered', version, grant: ['storage'] })
    const page = await shop.fetch('/')
    expect(uploadsIn(page)).toEqual(Array(3).fill(number))
    expect((await shop.fetch(page.text.match(/\/api\/standin\/assets\/[^"]+/)[0])).text).toContain(`order:${number}`)
  }
})

test('a plugin replaced 200 times under load fails no request and mixes no versions', {
  timeout: 600_000,
}, async () => {
  const shop = await demo.newTenant()
  await shop.install(numbered(0), { version: 'latest' })
  let live = 0
  let replacing = true
  const visitors = Array.from({ length: 3 }, async () => {
    while (replacing) {
      const liveBefore = live
      const response = await shop.fetch('/')
      const [number, ...rest] = uploadsIn(response)
      expect([response.status, ...rest]).toEqual([200, number, number])
      expect(number).toBeGreaterThanOrEqual(liveBefore)
    }
  })
  async function replace() {
    for (; live < 200; live++) await shop.upload(numbered(live + 1))
  }
  await Promise.all([...visitors, replace().finally(() => (replacing = false))])
  expect(uploadsIn(await shop.fetch('/'))).toEqual([200, 200, 200])
})

test.each(['GET', 'POST'])('SIGTERM lets a %s in flight finish, and its log is kept', async (method) => {
  const shop = await demo.newTenant()
  await demo.must('PUT', `${shop.base}/limits`, { overrides: { wallMs: 60_000 } })
  await shop.install(
    pluginSource(
      'slow',
      `home: { action: work, loader: (all) => all.request.query.has('GET') && work(all), component: () => <h1>Slow</h1> }`,
      '',
      `async function work({ log }) { await new Promise((wake) => setTimeout(wake, 2000)); log('finished') }`,
    ),
  )
  const inFlight = shop.fetch(`/?${method}`, { method })
  // Connections are accepted in order, so the slow one is in once a later one is answered.
  await sleep(100)
  await shop.fetch('/login')
  await demo.stop('SIGTERM')
  expect(shown(await inFlight)).toContain('<h1>Slow</h1>')
  await demo.start()
  expect(await shop.logs()).toMatchObject([{ message: 'finished' }])
})
