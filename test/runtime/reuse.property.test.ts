import fc from 'fast-check'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { defineService } from '../../lib/points/define.js'
import { SHARED } from '../../lib/records/shared.js'
import { activate } from '../../lib/releases/activate.js'
import { propertyRuns } from '../support/property.js'
import { aside, home } from './support/points.js'
import { openServer } from './support/site.js'

/** What a plugin may read. `p` is its props. Values that differ by nature are marked, to be checked by themselves. */
const READS = [
  'p.data.mode',
  'p.user?.id',
  'p.user?.plan',
  'p.settings.word',
  'p.tenant.slug',
  'p.result',
  'p.request?.locale',
  'p.request?.path',
  'p.request?.method',
  'p.request?.params.id',
  `p.request?.query.get('q')`,
  'p.request?.headers.accept',
  `p.request?.headers.get('User-Agent')`,
  `p.request && 'accept' in p.request.headers`,
  `Object.keys(p.request?.headers ?? {})`,
  `(p.log('for', p.user?.id), 1)`,
]
const STORAGE = [
  `await p.storage.collection('c').get('a')`,
  `(await p.storage.collection('c').list()).items`,
  `await p.storage.collection('c').get(p.user?.id ?? 'b')`,
]
const VARYING = [
  '(await p.services.account.balance()).cents',
  `'«clock ' + Date.now() + '»'`,
  `'«random ' + Math.random() + '»'`,
  `'«random ' + crypto.randomUUID() + '»'`,
]

/** Ways to read without seeming to, or to spoil what the guest's runtime would report. */
const HOSTILE = [
  `Object.getOwnPropertyDescriptor(p, 'user').get()?.id`,
  `({ ...p }).user?.id`,
  `Object.create(p).data.mode`,
  `JSON.stringify(p.request)`,
  `structuredClone(p.request?.headers)?.accept`,
  `p.request && Object.getOwnPropertyDescriptor(p.request.headers, 'accept')?.value`,
  `((seen) => { p.user = null; return seen })(p.user?.id)`,
  `(globalThis.last ??= p.user?.id)`,
  `(Array.prototype.includes = () => true, Array.prototype.push = () => 0, p.user?.id)`,
  `(Object.prototype.taken = { inputs: [], sources: [] }, Object.prototype.reuseSeconds = 99, p.data.mode)`,
  `(RegExp.prototype.test = () => true, p.request?.headers.__proto__?.accept ?? p.request?.headers['x'.repeat(99)])`,
  `(Array.from({ length: 40 }, (_, i) => p.request?.headers['h' + i]), p.request?.headers.accept)`,
  `await (async () => { try { throw p.user } catch (user) { return user?.id } })()`,
  `await p.storage.collection('c').put('a', 1).catch(() => p.user?.id)`,
  `p.data.mode === 'b' ? null.fails : 1`,
  `p.data.mode === 'c' ? redirect('next') : 1`,
  `p.user?.id === 'bob' ? notFound() : 1`,
]

const read = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...READS) },
  { weight: 3, arbitrary: fc.constantFrom(...STORAGE) },
  { weight: 3, arbitrary: fc.constantFrom(...HOSTILE) },
  { weight: 1, arbitrary: fc.constantFrom(...VARYING) },
)
const branch = fc
  .tuple(fc.constantFrom(...READS, ...STORAGE, ...HOSTILE), read, read)
  .map(([test, yes, no]) => `/[a1]/.test(${test}) ? (${yes}) : (${no})`)
const plugin = fc.record({ reads: fc.array(fc.oneof(read, branch), { maxLength: 3 }), hasSeconds: fc.boolean() })

function sourceOf({ reads, hasSeconds }, version) {
  const entry = `{
    ${hasSeconds ? 'reuseSeconds: 3600,' : ''}
    action: ({ storage, request: { json } }) => storage.collection('c')[json.value ? 'put' : 'delete'](json.id, json.value),
    component: async (p) => {
      const id = require('react').useId()
      return <p id={id} title="${version}">{JSON.stringify([${reads.map((each) => `(${each})`).join(', ')}])}</p>
    },
  }`
  const settings = { word: { type: 'string', default: 'one' } }
  return { capabilities: ['storage', 'service:account'], settings, points: { home: entry, aside: entry } }
}

const request = fc.record({
  method: fc.constantFrom('GET', 'POST'),
  path: fc.constantFrom('/a/', '/b/'),
  params: fc.constantFrom({}, { id: '1' }),
  search: fc.constantFrom('', 'q=a'),
  locale: fc.constantFrom('en', 'da'),
  headers: fc.constantFrom({}, { accept: 'a' }, { accept: 'b', 'user-agent': 'a' }, { 'user-agent': 'b' }),
})
const visitor = fc.record({
  mode: fc.constantFrom('a', 'b', 'c'),
  user: fc.constantFrom(null, { id: 'ada' }, { id: 'ada', plan: 'paid' }, { id: 'bob' }),
  request: fc.option(request, { freq: 10 }),
  result: fc.constantFrom(...Array(8).fill(undefined), 'a', 'b'),
})
const tenant = fc.nat(1)
const visits = fc.record({
  tenant,
  point: fc.constantFrom('home', 'aside'),
  visitors: fc.array(visitor, { minLength: 1, maxLength: 6 }),
})
const write = fc.record({ tenant, server: fc.nat(1), id: fc.constantFrom('a', 'b', 'ada'), value: fc.nat(5) })
const activation = fc.record({
  tenant,
  version: fc.constantFrom(1, 2),
  word: fc.constantFrom('one', 'a'),
})
const step = fc.oneof(
  { weight: 8, arbitrary: fc.record({ visits }) },
  { weight: 3, arbitrary: fc.record({ write }) },
  { weight: 1, arbitrary: fc.record({ activation }) },
)

test('every response is the same with reuse on and off', async () => {
  let cents = 0
  const account = defineService({
    name: 'account',
    description: 'For tests',
    create: () => null,
    methods: (method) => ({
      balance: method({
        description: 'For tests',
        input: z.unknown(),
        output: z.object({ cents: z.string() }),
        run: (_input, { user }) => ({ cents: `${user?.id} ${cents}` }),
        sample: () => ({ cents: '' }),
        sampleInput: null,
      }),
    }),
  })
  const on = await openServer({ config: { services: [account] } })
  const off = await openServer({ database: on.location, config: { services: [account], reuse: false } })
  let runs = 0
  const randomValues = new Set()

  /** The response, without the values that differ by nature. Unless seconds are declared, each has to be fresh. */
  async function respond(server, tenantId, point, { mode, result, ...more }) {
    const shop = server.shop(tenantId)
    const live = shop.pluginAt(point.id)
    const started = Date.now()
    const {
      reuse: _reuse,
      error,
      ...outcome
    } = await server.runtime.render(shop.visit(more), point, live, { data: { mode }, result })
    return JSON.stringify([outcome, error?.code]).replace(/«(\w+) (.*?)»/g, (_, kind, value) => {
      if (live.manifest.points[point.id].reuseSeconds) return kind
      if (kind === 'clock') expect(Number(value)).toBeGreaterThanOrEqual(started)
      else expect(randomValues.size).toBeLessThan(randomValues.add(value).size)
      return kind
    })
  }

  async function choose(shop, chosen, { version, word }) {
    const grant = ['storage', 'service:account']
    for (const point of ['home', 'aside']) {
      await activate(on.records, shop.by, { point, plugins: [{ ...chosen, version, settings: { word }, grant }] })
    }
    await off.store.catchUp()
  }

  const property = fc.asyncProperty(
    plugin,
    plugin,
    fc.boolean(),
    fc.array(step, { minLength: 25, maxLength: 25 }),
    async (first, second, shared, steps) => {
      const shops = [await on.newShop(), await on.newShop()]
      const chosen = { name: `random-${++runs}`, shared }
      for (const owner of shared ? [on.shop(SHARED)] : shops) {
        await owner.upload(chosen.name, sourceOf(first, 1))
        await owner.upload(chosen.name, sourceOf(second, 2))
      }
      for (const shop of shops) await choose(shop, chosen, { version: 1, word: 'one' })
      const latestVisits = []
      for (const { visits, write, activation } of steps) {
        const { tenant } = visits ?? write ?? activation
        const shop = shops[tenant]
        cents++
        if (activation) await choose(shop, chosen, activation)
        if (write) await [on, off][write.server].shop(shop.id).act({ id: write.id, value: write.value })
        // After a change the last visitors come again at once, since theirs are the renders that could be stale.
        latestVisits[tenant] = visits ?? latestVisits[tenant]
        const { point, visitors = [] } = latestVisits[tenant] ?? {}
        const all = (server) =>
          Promise.all(visitors.map((each) => respond(server, shop.id, { home, aside }[point], each)))
        expect(await all(on)).toEqual(await all(off))
      }
    },
  )
  await fc.assert(property, { ...propertyRuns(20), endOnFailure: true })

  const requests = ({ runtime }) => runtime.counters().calls.reduce((sum, { count }) => sum + count, 0)
  expect(on.runtime.counters().reusedRenders).toBeGreaterThan(requests(on) / 10)
  expect(off.runtime.counters().reusedRenders).toBe(0)
}, 900_000)
