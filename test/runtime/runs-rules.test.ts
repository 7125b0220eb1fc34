import { expect, test } from 'vitest'
import { StandinError } from '../../lib/common/errors.js'
import { advice, gate, pricing } from './support/points.js'
import { openShop } from './support/site.js'

const live = { mode: 'live' }
const blocked = { code: 'rule-blocked' }
/** A rule that gives `good` on the sample, and ends in `later` otherwise. */
const rule = (point: string, good: string, later = good) => ({
  points: { [point]: `{ run: ({ data }) => data.mode === 'sample' ? ${good} : ${later} }` },
})

test('rules give their results in order, held to the schema, and a failing one is skipped', async () => {
  const { shop, runtime } = await openShop()
  await shop.install('first', rule('advice', `({ text: 'first', extra: 1 })`))
  await shop.install('invalid', rule('advice', `({ text: '' })`, '({ text: 5 })'))
  await shop.install('leaving', rule('advice', `({ text: '' })`, `redirect('/')`))
  await shop.install('last', rule('advice', `({ text: 'last' })`))

  const results = await runtime.runRules(shop.visit({ request: null }), advice, live)
  expect(results).toEqual([{ text: 'built in' }, { text: 'first' }, { text: 'last' }])
  const logs = await shop.logs()
  expect(logs.map(({ code }) => code)).toEqual(['output-invalid', 'output-invalid'])
  expect(logs.find(({ plugin }) => plugin === 'invalid')?.message).toContain('text:')
})

test('a chain passes each result on, and skips one that is no data for the next', async () => {
  const { shop, runtime } = await openShop()
  const step = (cents: string) => ({ points: { pricing: `{ run: ({ data }) => ({ cents: ${cents} }) }` } })
  await shop.install('double', step('data.cents * 2'))
  await shop.install('negative', step('data.cents - 5000'))
  await shop.install('less', step('data.cents - 1'))
  expect(await runtime.runChain(shop.visit(), pricing, { cents: 400 })).toEqual({ cents: 999 })
})

test('a blocking rule passes on what its plugins say, and with none says nothing', async () => {
  const { shop, runtime } = await openShop()
  expect(await runtime.runRules(shop.visit(), gate, live)).toEqual([])
  await shop.install('phone', rule('gate', '({ ok: false })'))
  expect(await runtime.runRules(shop.visit(), gate, live)).toEqual([{ ok: false }])
})

test('a blocking rule that fails blocks, and tells the host nothing of the plugin', async () => {
  const { shop, runtime } = await openShop()
  await shop.install('phone', rule('gate', '({ ok: true })', 'data.trade.secret'))
  const error = await runtime.runRules(shop.visit(), gate, live).catch((error) => error)
  expect(error).toMatchObject(blocked)
  expect(`${error.message} ${error.cause}`).not.toMatch(/phone|trade|secret/)
})

test('suspension does not turn a blocking rule into a pass', async () => {
  const { shop, runtime, guest } = await openShop()
  await shop.install('phone', rule('gate', '({ ok: true })', 'null'))
  for (let visitor = 1; visitor <= 5; visitor++) {
    await expect(runtime.runRules(shop.visit({ address: `192.0.2.${visitor}` }), gate, live)).rejects.toMatchObject(
      blocked,
    )
  }
  expect(runtime.isAvailable(shop.pluginAt('gate'), 'gate')).toBe(false)
  await expect(runtime.runRules(shop.visit(), gate, { mode: 'sample' })).rejects.toMatchObject(blocked)
  expect(guest).toHaveBeenCalledTimes(5)
})

test('a blocking rule that is shed blocks', async () => {
  const { shop, runtime, guest } = await openShop()
  await shop.install('phone', rule('gate', '({ ok: true })'))
  guest.mockResolvedValueOnce({ outcome: { type: 'failed', error: new StandinError('overloaded', 'Busy.') }, logs: [] })
  await expect(runtime.runRules(shop.visit(), gate, live)).rejects.toMatchObject(blocked)
})

test('a blocking rule that cannot be loaded blocks', async () => {
  const { shop, runtime, store } = await openShop()
  await shop.install('phone', rule('gate', '({ ok: true })'))
  await store.close()
  await expect(runtime.runRules(shop.visit(), gate, live)).rejects.toMatchObject(blocked)
})
