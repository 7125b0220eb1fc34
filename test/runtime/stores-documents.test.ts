import { describe, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { defineService } from '../../lib/points/define.js'
import { activate } from '../../lib/releases/activate.js'
import { documents, storageUsage } from '../../lib/store/schema.js'
import { sandbox } from '../support/sandbox.js'
import { STORE_KINDS } from '../support/store.js'
import { advice } from './support/points.js'
import { answerOf, errorOf, openServer, openShop, page, type Server, until } from './support/site.js'

/** Runs the steps that it is sent, and gives their answers. */
const scripted = {
  capabilities: ['storage', 'service:mail'],
  points: page(`async ({ storage, services, request }) => {
    const notes = storage.collection('notes')
    const steps = {
      ...Object.fromEntries(['get', 'put', 'delete', 'list'].map((name) => [name, (...args) => notes[name](...args)])),
      add: async (id) => notes.put(id, (await notes.get(id)) + 1),
      append: async () => notes.put('n' + (await notes.list()).items.length, true),
      mail: () => services.mail.send(),
      fail() { throw new Error('On purpose') },
      redirect,
    }
    const answers = []
    for (const [name, ...args] of request.json) answers.push((await steps[name](...args)) ?? null)
    return answers
  }`),
}

const mail = defineService({
  name: 'mail',
  description: 'For tests',
  lifetime: 'request',
  methods: (method) => ({
    send: method({ description: '', input: z.void(), output: z.void(), run() {}, sample() {}, sampleInput: undefined }),
  }),
})
const config = { services: [mail] }

/** Lets `rival` run after the next guest has ended, and before its unit of work commits. */
function beforeNextCommit({ guest }: Server, rival: () => Promise<unknown>) {
  guest.mockImplementationOnce(async (call) => {
    const result = await sandbox.call(call)
    await rival()
    return result
  })
}

describe.each(STORE_KINDS)('on %s', (database) => {
  async function open() {
    const opened = await openShop({ database, config })
    await opened.shop.install('notes', scripted)
    return { ...opened, notes: () => opened.shop.documents('notes', 'notes') }
  }

  async function openTwo() {
    const opened = await open()
    const twin = await openServer({ database: opened.location, config })
    return { ...opened, twin, there: twin.shop(opened.shop.id) }
  }

  test('an action reads its own writes, and commits all of them or none', async () => {
    const { shop, notes } = await open()
    const odd = { text: 'nul \0, quote ", half \ud800' }
    const steps = [['put', 'a', odd], ['get', 'a'], ['put', 'b', 2], ['delete', 'b'], ['get', 'b'], ['list']]
    expect(answerOf(await shop.act(steps))).toEqual([
      null,
      odd,
      null,
      null,
      null,
      { items: [{ id: 'a', value: odd }], cursor: null },
    ])

    errorOf(await shop.act([['put', 'c', 3], ['delete', 'a'], ['fail']]))
    errorOf(
      await shop.act([
        ['put', 'd', 4],
        ['redirect', '//other.test'],
      ]),
    )
    expect(
      (
        await shop.act([
          ['put', 'e', 5],
          ['redirect', '/done'],
        ])
      ).type,
    ).toBe('redirect')
    expect(await notes()).toEqual({ a: odd, e: 5 })
  })

  test('renders and rules read, but cannot write', async () => {
    const { shop, runtime, notes } = await open()
    await shop.act([['put', 'a', 'stored']])
    const read = `async ({ data, storage }) => {
      if (data.mode === 'write') await storage.collection('notes').put('a', 'changed')
      return String(await storage.collection('notes').get('a'))
    }`
    const points = {
      home: `{ component: ${read} }`,
      advice: `{ run: async (all) => ({ text: await (${read})(all) }) }`,
    }
    await shop.install('notes', { capabilities: ['storage'], points })

    expect(JSON.stringify(await shop.render())).toContain('stored')
    expect(errorOf(await shop.render('write')).message).toContain('only an action or an event listener')
    expect(await runtime.runRules(shop.visit(), advice, { mode: 'read' })).toContainEqual({ text: 'stored' })
    expect(await runtime.runRules(shop.visit(), advice, { mode: 'write' })).toHaveLength(1)
    expect(await notes()).toEqual({ a: 'stored' })
  })

  test('each tenant and plugin has its own documents', async () => {
    const { shop, server, records, runtime } = await open()
    await shop.act([['put', 'a', 1]])
    const other = await server.newShop()
    await other.install('notes', scripted)
    await activate(records, shop.by, { point: 'home', plugins: [] })
    await shop.install('sibling', scripted)
    for (const each of [shop, other]) {
      expect(answerOf(await each.act([['get', 'a'], ['list']]))).toEqual([null, { items: [], cursor: null }])
    }
    expect(await runtime.storage.collections(other.id)).toEqual([])
  })

  test('50 concurrent increments end at 50, with no run repeated', async () => {
    const { shop, notes, guest } = await open()
    const outcomes = await Promise.all(Array.from({ length: 50 }, () => shop.act([['add', 'count']])))
    outcomes.forEach(answerOf)
    expect(await notes()).toEqual({ count: 50 })
    expect(guest).toHaveBeenCalledTimes(50)
  })

  test('50 concurrent increments on two servers end at 50', async () => {
    const { shop, there, notes } = await openTwo()
    const outcomes = await Promise.all(
      Array.from({ length: 50 }, (_, at) => (at % 2 ? shop : there).act([['add', 'count']])),
    )
    outcomes.forEach(answerOf)
    expect(await notes()).toEqual({ count: 50 })
  })

  test('an action whose list has changed is run again, and holds no lock meanwhile', async () => {
    const { shop, there, server, notes, runtime } = await openTwo()
    beforeNextCommit(server, () => there.act([['append']]))
    answerOf(await shop.act([['append']]))
    expect(await notes()).toEqual({ n0: true, n1: true })
    expect(runtime.counters().storageConflicts).toBe(1)
  })

  test('an action that had an effect outside, or that failed, is never run again', async () => {
    const { shop, there, server, notes, guest } = await openTwo()
    beforeNextCommit(server, () => there.act([['add', 'count']]))
    expect(errorOf(await shop.act([['add', 'count'], ['mail']])).code).toBe('conflict')
    beforeNextCommit(server, () => there.act([['add', 'count']]))
    expect(errorOf(await shop.act([['add', 'count'], ['fail']])).code).toBe('plugin-threw')
    expect(guest).toHaveBeenCalledTimes(2)
    expect(await notes()).toEqual({ count: 2 })
  })

  test('writes to other documents are no conflict', async () => {
    const { shop, there, server, notes } = await openTwo()
    beforeNextCommit(server, () => there.act([['add', 'theirs']]))
    answerOf(await shop.act([['add', 'ours'], ['mail']]))
    expect(await notes()).toEqual({ ours: 1, theirs: 1 })
  })

  test('50 concurrent appends on two servers, each named after a list, are all kept', async () => {
    const { shop, there, notes } = await openTwo()
    const outcomes = await Promise.all(Array.from({ length: 50 }, (_, at) => (at % 2 ? shop : there).act([['append']])))
    outcomes.forEach(answerOf)
    expect(Object.keys(await notes())).toHaveLength(50)
  })

  test('a list is confirmed outside the transaction, and a write that leaves it as it was is no conflict', async () => {
    const { shop, there, server, store, notes } = await openTwo()
    const { transaction } = store
    const selected: string[] = []
    vi.spyOn(store, 'transaction').mockImplementation((lock, work) =>
      transaction(lock, async (tx) => {
        const select = vi.spyOn(tx, 'select')
        const result = await work(tx)
        selected.push(...select.mock.calls.flatMap(([fields]) => Object.keys(fields ?? {})))
        return result
      }),
    )
    beforeNextCommit(server, () => there.act([['put', 'theirs', { mine: false }]]))
    answerOf(await shop.act([['list', { where: { mine: true } }], ['put', 'ours', 1], ['mail']]))
    expect(await notes()).toEqual({ ours: 1, theirs: { mine: false } })
    expect(selected).toContain('commits')
    expect(selected).not.toContain('value')
  })

  test('a full quota refuses the whole action, and still lets space be freed', async () => {
    const { shop, notes } = await open()
    await shop.limit({ storageDocuments: 2, storageBytes: 100 })
    answerOf(
      await shop.act([
        ['put', 'a', 1],
        ['put', 'b', 2],
      ]),
    )
    const over = { code: 'quota-exceeded' }
    expect(
      errorOf(
        await shop.act([
          ['put', 'a', 0],
          ['put', 'c', 3],
        ]),
      ),
    ).toMatchObject({ ...over, limit: 'storageDocuments' })
    expect(errorOf(await shop.act([['put', 'a', 'x'.repeat(100)]]))).toMatchObject({ ...over, limit: 'storageBytes' })
    await shop.limit({ storageDocuments: 1 })
    answerOf(
      await shop.act([
        ['delete', 'b'],
        ['put', 'c', 3],
      ]),
    )
    expect(await notes()).toEqual({ a: 1, c: 3 })
  })

  test('a preview writes to a scratch copy of the live documents, which is removed when it expires', async () => {
    const { shop, server, store, clock, notes } = await open()
    await shop.act([
      ['put', 'a', 1],
      ['put', 'b', 2],
      ['put', 'c', 3],
    ])
    const preview = await shop.preview('home', 'notes')
    answerOf(
      await shop.act(
        [
          ['add', 'a'],
          ['delete', 'b'],
          ['put', 'd', 4],
        ],
        { preview },
      ),
    )
    const items = Object.entries({ a: 2, c: 3, d: 4 }).map(([id, value]) => ({ id, value }))
    await server.sweep()
    expect(answerOf(await shop.act([['get', 'b'], ['list']], { preview }))).toEqual([null, { items, cursor: null }])
    expect(await notes()).toEqual({ a: 1, b: 2, c: 3 })

    clock.ahead = 11 * 60_000
    await server.sweep()
    expect([await store.db.$count(documents), await store.db.$count(storageUsage)]).toEqual([3, 1])
  })

  test('a preview sees no documents of a plugin that is not live', async () => {
    const { shop, records } = await open()
    await shop.act([['put', 'a', 1]])
    await activate(records, shop.by, { point: 'home', plugins: [] })
    expect(answerOf(await shop.act([['get', 'a']], { preview: await shop.preview('home', 'notes') }))).toEqual([null])
  })

  test('the console browses, searches and exports', async () => {
    const { shop, runtime } = await open()
    for (let batch = 0; batch < 3; batch++) {
      answerOf(
        await shop.act(Array.from({ length: 90 }, (_, at) => ['put', `${batch}-${at}`, at === 7 ? '100%' : 100])),
      )
    }
    expect(await runtime.storage.collections(shop.id)).toEqual([
      { plugin: 'notes', collection: 'notes', documents: 270, bytes: expect.any(Number) },
    ])
    const found = await runtime.storage.list(shop.id, { plugin: 'notes', collection: 'notes', search: '0%' })
    expect(found.items.map(({ id }) => id)).toEqual(['0-7', '1-7', '2-7'])
    const exported = []
    for await (const { id } of runtime.storage.export(shop.id, 'notes')) exported.push(id)
    expect([exported.length, new Set(exported).size]).toEqual([270, 270])
  })
})

test('actions wait only for those of the same plugin with storage, and too long a line is shed', async () => {
  const { shop, server, guest } = await openShop({ config })
  await shop.install('notes', scripted)
  await shop.limit({ queuedCalls: 1 })
  const other = await server.newShop()
  await other.install('plain', { points: page('() => 1') })
  let release = () => {}
  const held = new Promise<void>((resolve) => (release = resolve))
  beforeNextCommit(server, () => held)
  beforeNextCommit(server, () => held)
  const waiting = [shop.act([]), other.act(), shop.act([])]
  await until(() => expect(guest).toHaveBeenCalledTimes(2))

  expect(errorOf(await shop.act([]))).toMatchObject({ code: 'overloaded', limit: 'queuedCalls' })
  expect(answerOf(await other.act())).toBe(1)
  release()
  expect((await Promise.all(waiting)).map(answerOf)).toEqual([[], 1, []])
})
