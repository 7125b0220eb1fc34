import { describe, expect, test } from 'vitest'
import { countLatency, percentile } from '../../lib/runtime/health/latency.js'
import { LogBuffer, type NewLine } from '../../lib/runtime/health/log-buffer.js'
import { health, logs } from '../../lib/store/schema.js'
import { deleteTenant } from '../../lib/tenants/write.js'
import { STORE_KINDS, testPostgres } from '../support/store.js'
import { placed } from './support/points.js'
import { answerOf, errorOf, openShop, page, until } from './support/site.js'

const talking = {
  points: page(`({ log, request }) => {
    for (const [level, text] of request.json) log[level](text)
    if (!request.json.length) throw new Error('Nothing to say')
  }`),
}
const info = (...texts: string[]) => texts.map((text) => ['info', text])

describe.each(STORE_KINDS)('on %s', (database) => {
  async function open() {
    const opened = await openShop({ database })
    const { shop, runtime } = opened
    await shop.install('talker', talking)
    const read = async (query: Parameters<typeof runtime.logs.list>[1]) => {
      const page = await runtime.logs.list(shop.id, query)
      return { ...page, texts: page.items.map(({ message }) => message) }
    }
    return { ...opened, read }
  }

  test('a failure is logged with its code and its line in the uploaded file, for its tenant only', async () => {
    const { shop, server } = await open()
    await shop.act([])
    expect(await shop.logs()).toMatchObject([
      { plugin: 'talker', version: 1, point: 'home', side: 'stable', level: 'error', code: 'plugin-threw', line: 5 },
    ])
    expect(await (await server.newShop()).logs()).toEqual([])
  })

  test('logs are paged, filtered, searched and followed', async () => {
    const { shop, read } = await open()
    const start = (await read({})).tail
    await shop.act([
      ['debug', 'one'],
      ['info', 'Two 100%'],
      ['warn', 'three\0'],
      ['error', 'four 100'],
    ])
    const first = await read({ limit: 3 })
    expect(first.texts).toEqual(['four 100', 'three\0', 'Two 100%'])
    expect(await read({ limit: 3, cursor: String(first.cursor) })).toMatchObject({ texts: ['one'], cursor: null })
    expect((await read({ level: 'warn' })).texts).toEqual(['four 100', 'three\0'])
    expect((await read({ search: 'two 100%', plugin: 'talker', version: 1 })).texts).toEqual(['Two 100%'])
    expect((await read({ version: 0 })).texts).toEqual([])

    const followed = await read({ after: start, limit: 3 })
    expect(followed.texts).toEqual(['one', 'Two 100%', 'three\0'])
    await shop.act(info('five'))
    const next = await read({ after: followed.tail })
    expect(next.texts).toEqual(['four 100', 'five'])
    expect(await read({ after: next.tail })).toMatchObject({ texts: [], tail: next.tail })
  })

  test('only the newest storedLogs lines are kept, and nothing for ever', async () => {
    const { shop, read, server, clock, store, runtime } = await open()
    await shop.limit({ storedLogs: 3 })
    await shop.act(info(...'abcde'))
    expect((await read({})).texts).toEqual([...'edc'])
    expect((await runtime.health.stats(shop.id, { minutes: 5 })).total.requests).toBe(1)
    clock.ahead = 31 * 24 * 3_600_000
    await server.sweep()
    expect([await store.db.$count(logs), await store.db.$count(health)]).toEqual([0, 0])
  })

  test('figures add up by step, also across flushes', async () => {
    const { shop, runtime, clock } = await open()
    const stats = (minutes: number) => runtime.health.stats(shop.id, { plugin: 'talker', version: 1, minutes })
    clock.ahead = 60_000 - (Date.now() % 60_000)
    await shop.act([])
    await stats(5)
    await shop.act(info('a'))
    clock.ahead += 120_000
    await shop.act(info('b'))

    const { series, total, stepMinutes } = await stats(4)
    expect(series.map(({ requests, failures }) => [requests, failures])).toEqual([
      [0, 0],
      [2, 1],
      [0, 0],
      [1, 0],
    ])
    expect(series[0]).toMatchObject({ p50: null, p95: null })
    expect(total.p95).toBeGreaterThanOrEqual(Number(total.p50))
    expect(stepMinutes).toBe(1)
    expect(await stats(24 * 60)).toMatchObject({ stepMinutes: 24, total: { requests: 3, failures: 1 } })
    expect(runtime.counters().calls).toEqual([
      { kind: 'page', outcome: 'plugin-threw', count: 1, seconds: expect.any(Number) },
      { kind: 'page', outcome: 'ok', count: 2, seconds: expect.any(Number) },
    ])
  })

  test("a deleted tenant's lines do not hold up the others'", async () => {
    const { shop, server, records, read } = await open()
    const leaving = await server.newShop()
    await leaving.install('talker', talking)
    await leaving.act(info('bye'))
    await shop.act(info('hello'))
    await deleteTenant(records, leaving.by)
    expect((await read({})).texts).toEqual(['hello'])
    expect((await server.runtime.health.stats(shop.id, { minutes: 5 })).total.requests).toBe(1)
  })
})

test('a call is served while the database takes no write', async () => {
  const { shop, store } = await openShop({ database: 'sqlite' })
  await shop.install('talker', talking)
  await shop.render()
  // SQLite has one writer, which this transaction holds.
  await store.transaction('test', async () => {
    answerOf(await shop.act(info('said')))
    errorOf(await shop.act([]))
  })
  expect(await shop.logs()).toHaveLength(2)
})

test('secret settings are masked in logs and in the failed list', async () => {
  const { shop, runtime } = await openShop()
  const on = `{ on({ log, settings }) {
    log(settings, 'at ?key=' + encodeURIComponent(settings.key))
    log('x'.repeat(155) + settings.key)
    throw new Error('Refused ' + settings.key)
  } }`
  const settings = { key: { type: 'string', secret: true }, plain: { type: 'string', default: 'shown' } }
  await shop.install('client', { settings, points: { placed: on } }, { key: 'sk_live/"1234567890"' })
  await shop.limit({ eventAttempts: 1, logLineBytes: 205 })
  await runtime.emit(shop.visit(), placed, { mode: 'live' })
  await until(async () => expect(await shop.deliveries('failed')).toHaveLength(1))

  const messages = [...(await shop.logs()), (await shop.deliveries())[0]?.error].map((each) => each?.message)
  expect(messages).toEqual(Array(4).fill(expect.stringContaining('[secret]')))
  expect(messages.join()).toContain('shown')
  expect(messages.join()).not.toContain('sk_live')
})

test('close() waits for a call in flight, stores what is buffered, and refuses later calls', async () => {
  const { shop, runtime, store, guest } = await openShop()
  await shop.install('talker', talking)
  const acting = shop.act(info('last words'))
  await runtime.close()
  expect([await store.db.$count(logs), await store.db.$count(health)]).toEqual([1, 1])
  answerOf(await acting)
  expect(errorOf(await shop.render()).code).toBe('overloaded')
  expect(guest).toHaveBeenCalledOnce()
})

test('while PostgreSQL is down plugins are served and nothing counts against them, and all recovers', async () => {
  const { shop, runtime, log } = await openShop({ database: 'postgres' })
  const action = `({ storage }) => storage.collection('a').get('b').catch(() => { throw new Error('No data') })`
  const points = { ...page(action, `({ log }) => log('served') ?? null`), placed: `{ on: ({ log }) => log('heard') }` }
  await shop.install('steady', { capabilities: ['storage'], points })
  await shop.render()
  const postgres = await testPostgres()
  await postgres.stop()
  try {
    for (let at = 1; at <= 6; at++) errorOf(await shop.act(null, { address: `192.0.2.${at}` }))
    expect((await shop.render()).type).toBe('rendered')
    await expect(runtime.emit(shop.visit(), placed, { mode: 'live' })).rejects.toMatchObject({
      code: 'store-unavailable',
    })
    await until(() =>
      expect(log.warn).toHaveBeenCalledWith(expect.objectContaining({ routine: 'logs' }), expect.any(String)),
    )
  } finally {
    await postgres.start()
  }
  await until(() => runtime.emit(shop.visit(), placed, { mode: 'live' }))
  await until(async () => {
    const said = (await shop.logs()).filter(({ level }) => level === 'info').map(({ message }) => message)
    expect(said).toEqual(['heard', 'served', 'served'])
  })
  expect((await runtime.health.stats(shop.id, { minutes: 5 })).total).toMatchObject({ requests: 3, failures: 0 })
})

test("the buffer of log lines is bounded, and a flood costs only the flooder's own", () => {
  const buffer = new LogBuffer()
  const add = (tenantId: string, message = '') => buffer.add({ tenantId, message } as NewLine)
  add('quiet')
  for (let at = 0; at < 5000; at++) add('loud', String(at))
  const lines = buffer.take()
  expect([lines.length, lines[0]?.tenantId, lines.at(-1)?.message, buffer.dropped]).toEqual([
    1001,
    'quiet',
    '4999',
    4000,
  ])
  for (let at = 0; at < 15_000; at++) add(`tenant-${at}`)
  expect(buffer.take()).toHaveLength(10_000)
})

test('percentiles are within 12%', () => {
  const latencies = {}
  for (let ms = 1000; ms > 0; ms--) countLatency(latencies, ms)
  expect(Math.abs(Number(percentile(latencies, 0.5)) / 500 - 1)).toBeLessThan(0.12)
  expect(Math.abs(Number(percentile(latencies, 0.95)) / 950 - 1)).toBeLessThan(0.12)
})
