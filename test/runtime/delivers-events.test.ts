import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { describe, expect, test } from 'vitest'
import { listAudit } from '../../lib/records/audit.js'
import { Lanes } from '../../lib/runtime/events/lanes.js'
import { sandbox } from '../support/sandbox.js'
import { STORE_KINDS } from '../support/store.js'
import { placed } from './support/points.js'
import { answerOf, errorOf, openServer, openShop, page, SECRET, type Server, type Shop, until } from './support/site.js'

const live = { mode: 'live' }

/** Counts each event by its id, after running `before`. */
const counting = (point = 'placed', before = '') => ({
  capabilities: ['storage', 'events'],
  points: {
    [point]: `{ async on({ event, data, storage, emit, log }) {
      const seen = storage.collection('seen')
      await seen.put(event.id, (await seen.get(event.id)) + 1)
      ${before}
    } }`,
  },
})

const seenBy = async (shop: Shop, plugin: string) => Object.values(await shop.documents(plugin, 'seen'))
const drained = (shop: Shop) => until(async () => expect(await shop.deliveries('pending')).toEqual([]))

/** Holds up the next guest until the returned function is called. */
function holdNextGuest({ guest }: Server) {
  let release = () => {}
  const held = new Promise<void>((resolve) => (release = resolve))
  guest.mockImplementationOnce((call) => held.then(() => sandbox.call(call)))
  return release
}

describe.each(STORE_KINDS)('on %s', (database) => {
  test('each listener gets the event once, under one id, and a slow one delays nobody', async () => {
    const { shop, runtime, server, guest } = await openShop({ database })
    await shop.install('slow', counting())
    const release = holdNextGuest(server)
    await runtime.emit(shop.visit(), placed, { ...live, hidden: 1 } as never)
    await until(() => expect(guest).toHaveBeenCalledOnce())
    await shop.install('quick', counting('placed', 'log(JSON.stringify(data))'))
    await runtime.emit(shop.visit(), placed, live)
    await until(async () => expect(await seenBy(shop, 'quick')).toEqual([1]))
    expect((await shop.deliveries()).map(({ plugin, data }) => [plugin, data])).toEqual([
      ['slow', live],
      ['slow', live],
    ])

    release()
    await drained(shop)
    expect(await shop.documents('slow', 'seen')).toMatchObject(await shop.documents('quick', 'seen'))
    expect((await shop.logs()).map(({ message }) => message)).toEqual(['{"mode":"live"}'])
  })

  test('a failing delivery backs off, ends in the failed list, and is replayed on the fixed version', async () => {
    const { shop, runtime, clock, store, server } = await openShop({ database })
    await shop.install('mailer', counting('placed', `log(event.id, event.attempt); throw new Error('No mail today')`))
    await shop.limit({ eventAttempts: 4 })
    await runtime.emit(shop.visit(), placed, live)
    const logged = async () => (await runtime.logs.list(shop.id, { level: 'error' })).items
    await until(async () => {
      const [{ attempts = 0, dueAt = 0 } = {}] = await shop.deliveries('pending')
      // Skips the wait, but never a lease.
      if ((await logged()).length === attempts && attempts < 4)
        clock.ahead = Math.max(clock.ahead, Math.min(dueAt - Date.now(), clock.ahead + 5000))
      expect(await shop.deliveries('failed')).toHaveLength(1)
    })
    const times = (await logged()).map(({ at }) => at).reverse()
    for (const [at, least] of [1000, 5000, 25_000].entries()) {
      expect(Number(times[at + 1]) - Number(times[at])).toBeGreaterThanOrEqual(least)
    }
    const [{ id = '', eventId = '', ...failed } = {}] = await shop.deliveries('failed')
    expect(failed).toMatchObject({
      attempts: 4,
      error: { code: 'plugin-threw', message: expect.stringContaining('No mail') },
    })
    const said = (await shop.logs()).filter(({ level }) => level === 'info').map(({ message }) => message)
    expect(said).toEqual([4, 3, 2, 1].map((attempt) => `${eventId} ${attempt}`))
    expect(await seenBy(shop, 'mailer')).toEqual([])

    const other = await server.newShop()
    await expect(runtime.deliveries.replay(other.id, id, 'eve')).rejects.toMatchObject({ code: 'not-found' })
    await shop.install('mailer', counting())
    expect(await runtime.deliveries.replay(shop.id, id, 'ada')).toBe(1)
    await drained(shop)
    expect(await shop.documents('mailer', 'seen')).toEqual({ [eventId]: 1 })
    expect((await listAudit(store.db, { search: 'replay' })).items).toMatchObject([{ actor: 'ada', subject: id }])
  })

  test('a server that is killed between emit and delivery still delivers', async () => {
    const { shop, runtime, location } = await openShop({ database })
    await shop.install('mailer', counting())
    await runtime.close()
    const args = [
      'test/runtime/support/emit-and-die.mjs',
      JSON.stringify({ location, secret: SECRET, tenantId: shop.id }),
    ]
    expect(await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit')).toEqual([null, 'SIGKILL'])
    expect(await shop.deliveries('pending')).toHaveLength(1)

    await openServer({ database: location, clock: { ahead: 60_000 } })
    await until(async () => expect(await seenBy(shop, 'mailer')).toEqual([1]))
  })

  test('two servers claim each delivery once', async () => {
    const { shop, runtime, location, guest } = await openShop({ database })
    await shop.install('mailer', counting())
    const twin = await openServer({ database: location })
    await Promise.all(
      Array.from({ length: 30 }, (_, at) => (at % 2 ? runtime : twin.runtime).emit(shop.visit(), placed, live)),
    )
    await drained(shop)
    expect(await seenBy(shop, 'mailer')).toEqual(Array(30).fill(1))
    expect(guest.mock.calls.length + twin.guest.mock.calls.length).toBe(30)
  })

  test('when a lease runs out another server delivers, and the writes are still made once', async () => {
    const { shop, runtime, location, server, guest } = await openShop({ database })
    const on = `{ on: ({ event, storage }) => storage.collection('seen').put('attempt', event.attempt) }`
    await shop.install('mailer', { capabilities: ['storage'], points: { placed: on } })
    const release = holdNextGuest(server)
    await runtime.emit(shop.visit(), placed, live)
    await until(() => expect(guest).toHaveBeenCalledOnce())
    await openServer({ database: location, clock: { ahead: 60_000 } })
    await drained(shop)
    release()
    await runtime.close()
    expect(await seenBy(shop, 'mailer')).toEqual([2])
  })

  test("a plugin's event goes to the tenant's other plugins, when its action commits", async () => {
    const { shop, server } = await openShop({ database })
    const action = page(`async ({ emit, request }) => { await emit('Review.Added', 5); if (request.json) throw null }`)
    const listener = counting('custom:review.added', 'log(event.name, data)')
    await shop.install('reviews', { ...listener, points: { ...action, ...listener.points } })
    await shop.install('digest', listener)
    const other = await server.newShop()
    await other.install('digest', listener)

    errorOf(await shop.act('fail'))
    answerOf(await shop.act(null, { preview: await shop.preview('home', 'reviews') }))
    answerOf(await shop.act())
    await drained(shop)
    expect(await Promise.all([seenBy(shop, 'digest'), seenBy(shop, 'reviews'), seenBy(other, 'digest')])).toEqual([
      [1],
      [],
      [],
    ])
    expect((await shop.logs())[0]?.message).toBe('review.added 5')
  })

  test('a cycle is cut off', async () => {
    const { shop, runtime } = await openShop({ database })
    await shop.install('start', counting('placed', `await emit('ping')`))
    await shop.install('left', counting('custom:ping', `await emit('pong')`))
    await shop.install('right', counting('custom:pong', `await emit('ping')`))
    await runtime.emit(shop.visit(), placed, live)
    await drained(shop)
    expect(await shop.deliveries('failed')).toMatchObject([
      { plugin: 'right', attempts: 1, error: { code: 'event-cycle' } },
    ])
    expect(await seenBy(shop, 'left')).toHaveLength(2)
    expect(await runtime.deliveries.discard(shop.id, undefined, 'ada')).toBe(1)
    expect(await shop.deliveries()).toEqual([])
  })

  test("queues are bounded, and plugins' events cannot crowd out the host's", async () => {
    const { shop, runtime, server } = await openShop({ database })
    const flood = page(`async ({ emit, request }) => { for (let i = 0; i < request.json; i++) await emit('flood') }`)
    await shop.install('source', { capabilities: ['events'], points: flood })
    const sink = '{ on() {} }'
    await shop.install('sink', { points: { 'custom:flood': sink, placed: sink } })
    await shop.limit({ queuedEvents: 3 })
    const full = { code: 'quota-exceeded', limit: 'queuedEvents' }
    expect(errorOf(await shop.act(4))).toMatchObject(full)

    server.guest.mockImplementationOnce(sandbox.call)
    const release = holdNextGuest(server)
    answerOf(await shop.act(3))
    for (let count = 0; count < 3; count++) await runtime.emit(shop.visit(), placed, live)
    await expect(runtime.emit(shop.visit(), placed, live)).rejects.toMatchObject(full)
    release()
    await drained(shop)
  })

  test('the failed list keeps the newest, for 30 days', async () => {
    const { shop, runtime, server, clock } = await openShop({ database })
    await shop.install('broken', counting('placed', 'throw null'))
    await shop.limit({ eventAttempts: 1 })
    for (const mode of ['a', 'b', 'c']) await runtime.emit(shop.visit(), placed, { mode })
    await drained(shop)
    await shop.limit({ queuedEvents: 2 })
    await server.sweep()
    expect((await shop.deliveries('failed')).map(({ data }) => data)).toEqual([{ mode: 'c' }, { mode: 'b' }])
    clock.ahead = 31 * 24 * 3_600_000
    await server.sweep()
    expect(await shop.deliveries()).toEqual([])
  })
})

test('the deliveries of a suspended listener wait, and use up no attempt', async () => {
  const { shop, runtime, clock } = await openShop()
  await shop.install('mailer', counting('placed', `if (data.mode === 'bad') throw null`))
  await shop.limit({ eventAttempts: 1 })
  for (let at = 1; at <= 5; at++) await runtime.emit(shop.visit({ address: `192.0.2.${at}` }), placed, { mode: 'bad' })
  await runtime.emit(shop.visit(), placed, live)
  await until(async () =>
    expect(await shop.deliveries('pending')).toMatchObject([{ attempts: 0, error: { code: 'plugin-suspended' } }]),
  )
  clock.ahead = 120_000
  await until(async () => expect(await seenBy(shop, 'mailer')).toEqual([1]))
})

test("a tenant's delivery waits for one turn, not for the backlogs of others", async () => {
  const finishers: ((more: boolean) => void)[] = []
  const started: string[] = []
  const lanes = new Lanes((tenantId) => {
    started.push(tenantId)
    return new Promise((resolve) => finishers.push(resolve))
  })
  for (let tenant = 0; tenant < 8; tenant++) for (const plugin of 'abcde') lanes.wake(`busy-${tenant}`, plugin)
  lanes.wake('quiet', 'a')
  expect(started).toHaveLength(16)
  expect(started.filter((tenantId) => tenantId === 'busy-0')).toHaveLength(2)

  for (let turn = 0; turn < 9; turn++) {
    finishers.shift()?.(true)
    await until(() => expect(started).toHaveLength(17 + turn))
  }
  expect(started).toContain('quiet')
})
