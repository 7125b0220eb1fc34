import { expect, test } from 'vitest'
import { advice, aside, gate, placed } from './support/points.js'
import { errorOf, openShop, until } from './support/site.js'

const MISBEHAVIOURS = {
  'an endless loop': 'for (;;) {}',
  'an endless chain of promises': 'for (;;) await null',
  'a promise that never settles': 'await new Promise(() => {})',
  'endless recursion': 'const down = () => down() + 1; return down()',
  'a huge join': `return new Array(1e9) + ''`,
  'a backtracking regular expression': `return /(a+)+$/.test('a'.repeat(50) + '!')`,
  'many large strings': `const all = []; for (;;) all.push('x'.repeat(1e6) + all.length)`,
  'many typed arrays': 'const all = []; for (;;) all.push(new Uint8Array(1e6))',
  'throw null': 'throw null',
  'a flood of log lines': `for (;;) log('x'.repeat(5000))`,
  'a flood of host calls': `for (;;) await storage.collection('a').get('b')`,
}

/** A listener's value is of no use to anyone, so these are for slots and rules. */
const BAD_VALUES = {
  'a cyclic value': 'const list = []; list.push(list); return list',
  'a very deep value': 'let list = [1]; for (let i = 0; i < 1e5; i++) list = [<b>{list}</b>]; return list',
  'a very large value': `return 'x'.repeat(3e6)`,
  'a getter that loops': 'return <p style={{ get color() { for (;;) {} } }} />',
  'a toJSON that loops': 'return { toJSON() { for (;;) {} } }',
}

async function install(code: string) {
  const opened = await openShop()
  const entry = (name: string, good: string) =>
    `{ async ${name}({ data, log, storage }) { if (data.mode === 'sample') return ${good}; ${code} } }`
  await opened.shop.install('bad', {
    capabilities: ['storage'],
    points: {
      aside: entry('component', 'null'),
      advice: entry('run', `{ text: '' }`),
      gate: entry('run', '{ ok: true }'),
      placed: entry('on', 'null'),
    },
  })
  await opened.shop.limit({ cpuMs: 50, wallMs: 2000, eventAttempts: 1 })
  return opened
}

async function expectSlotAndRulesToFail({ shop, runtime }: Awaited<ReturnType<typeof install>>) {
  const data = { mode: 'live' }
  errorOf(await runtime.render(shop.visit(), aside, shop.pluginAt('aside'), { data }))
  expect(await runtime.runRules(shop.visit(), advice, data)).toEqual([{ text: 'built in' }])
  await expect(runtime.runRules(shop.visit(), gate, data)).rejects.toMatchObject({ code: 'rule-blocked' })
  const { items } = await runtime.logs.list(shop.id, { level: 'error' })
  expect(items.map(({ point }) => point)).toEqual(['gate', 'advice', 'aside'])
  for (const { code } of items) expect(code).toMatch(/^(plugin-threw|plugin-stalled|limit-exceeded|output-invalid)$/)
}

test.each(Object.entries(MISBEHAVIOURS))(
  '%s fails a slot, a rule and a delivery, and nothing else',
  async (_, code) => {
    const opened = await install(code)
    const { shop, runtime, server } = opened
    await expectSlotAndRulesToFail(opened)
    await runtime.emit(shop.visit(), placed, { mode: 'live' })
    await until(async () => expect(await shop.deliveries('failed')).toHaveLength(1))

    const other = await server.newShop()
    await other.install('good', { points: { home: '{ component: () => <p>fine</p> }' } })
    expect((await other.render()).type).toBe('rendered')
    expect(await other.logs()).toEqual([])
  },
)

test.each(Object.entries(BAD_VALUES))('%s fails a slot and a rule', async (_, code) => {
  await expectSlotAndRulesToFail(await install(code))
})

test('a slot cannot redirect the page that it is in', async () => {
  await expectSlotAndRulesToFail(await install(`redirect('/')`))
})
