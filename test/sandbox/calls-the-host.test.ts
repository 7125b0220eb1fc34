import { expect, onTestFinished, test, vi } from 'vitest'
import { StandinError } from '../../lib/common/errors.js'
import { createSandbox } from '../../lib/sandbox/sandbox.js'
import { callOf, heldHostCall, plugin, useSandbox } from './guests.js'

const { call, value, failure } = useSandbox()

const refuse = () => Promise.reject(new StandinError('quota-exceeded', 'No room.', { limit: 'storageBytes' }))

test('storage, services and emit are host calls', async () => {
  const hostCall = vi.fn(async (name) => `answer to ${name}`)
  const source = plugin(`const reviews = context.storage.collection('reviews')
    return [await reviews.get('a'), await reviews.put('a', { stars: 5 }), await reviews.delete('a'),
      await reviews.list({ limit: 2 }), await (await context.services.stock).count({ id: 1 }), await context.emit('seen')]`)
  expect(await value(source, { hostCall })).toEqual([
    'answer to storage.get',
    null,
    null,
    'answer to storage.list',
    'answer to service',
    null,
  ])
  expect(hostCall.mock.calls).toEqual([
    ['storage.get', { collection: 'reviews', id: 'a' }],
    ['storage.put', { collection: 'reviews', id: 'a', value: { stars: 5 } }],
    ['storage.delete', { collection: 'reviews', id: 'a' }],
    ['storage.list', { collection: 'reviews', limit: 2 }],
    ['service', { service: 'stock', method: 'count', input: { id: 1 } }],
    ['emit', { name: 'seen', data: null }],
  ])
})

test.each(['context.fetch', 'fetch'])('%s is a host call that reads like the web’s', async (fetch) => {
  const hostCall = vi.fn(async (_, { url }) => ({ url, status: 404, headers: [['X-Id', '7']], body: '{"a":1}' }))
  const source =
    plugin(`const init = { method: 'post', headers: { 'X-Key': 'k' }, body: new URLSearchParams({ q: 'a b' }) }
    const response = await ${fetch}(new URL('https://shop.example/p'), init)
    return [response.ok, response.status, response.headers.get('x-id'), await response.json()]`)
  expect(await value(source, { hostCall })).toEqual([false, 404, '7', { a: 1 }])
  expect(hostCall).toHaveBeenCalledExactlyOnceWith('fetch', {
    url: 'https://shop.example/p',
    method: 'POST',
    headers: [
      ['content-type', 'application/x-www-form-urlencoded;charset=UTF-8'],
      ['x-key', 'k'],
    ],
    body: 'q=a+b',
  })
})

test('host calls that are made together run together, and each gets its own answer', async () => {
  const answers = []
  const hostCall = (_, { input }) =>
    new Promise((resolve) => {
      answers.unshift(() => resolve(input * 2))
      if (answers.length === 3) answers.forEach((answer, index) => void setTimeout(answer, index * 10))
    })
  const source = plugin('return Promise.all([1, 2, 3].map((n) => context.services.math.double(n)))')
  expect(await value(source, { hostCall })).toEqual([2, 4, 6])
})

test('a refusal can be caught', async () => {
  const source = plugin(`return context.emit('x').catch(({ code, message }) => [code, message])`)
  expect(await value(source, { hostCall: refuse })).toEqual(['quota-exceeded', 'No room.'])
})

test.each(['run', 'render'])(
  'an uncaught refusal in %s keeps its code and message, and gains its line',
  async (operation) => {
    expect(await failure(plugin(`\nawait context.emit('x')`), { hostCall: refuse, operation })).toMatchObject({
      code: 'quota-exceeded',
      message: 'No room.',
      limit: 'storageBytes',
      diagnostics: [{ line: 5 }],
    })
  },
)

test('the text of any other error of the host is kept from the plugin', async () => {
  const hostCall = () => {
    throw new Error('password=hunter2')
  }
  const source = plugin(`return context.emit('x').catch(({ code, message, stack }) => code + message + stack)`)
  const seen = await value(source, { hostCall })
  expect(seen).toMatch(/^host-call-failed/)
  expect(seen).not.toContain('hunter2')
})

test.each(['', `redirect('/')`])('a write that is not awaited is finished before the call ends: %s', async (ending) => {
  let written = false
  const hostCall = () => new Promise((resolve) => setTimeout(resolve, 50)).then(() => (written = true))
  await call(plugin(`context.storage.collection('a').put('b', 1); ${ending}`), { hostCall, operation: 'action' })
  expect(written).toBe(true)
})

test('the refusal of a write that is not awaited is logged', async () => {
  const { logs } = await call(plugin(`context.emit('x')`), { hostCall: refuse })
  expect(logs).toEqual([{ level: 'error', message: 'A call that was not awaited failed: No room.' }])
})

test('a page does not wait for a fetch that it has given up on', async () => {
  const source = plugin(
    `await Promise.race([fetch('https://shop.example'), new Promise((done) => setTimeout(done, 10))])`,
  )
  const { outcome } = await call(source, { operation: 'render', hostCall: heldHostCall().hostCall })
  expect(outcome.type).toBe('rendered')
})

test("the wall time of an upload's trial counts only the guest's own waits", async () => {
  const sandbox = createSandbox({ workers: 1 })
  onTestFinished(() => sandbox.close())
  const run = async (source, more) =>
    (await sandbox.call({ ...callOf(source, { limits: { wallMs: 500 } }), ...more })).outcome
  const asking = plugin(`return context.storage.collection('a').get('b')`)
  // A top level that outlasts the limit stands for a machine on which the worker gets little CPU.
  const slowStart = 'let sum = 0; for (let i = 0; i < 4e7; i++) sum += i'
  const starved = plugin(`return context.storage.collection('a').get('b')`, slowStart)
  const hostCall = async () => null
  expect(await run(starved, { hostCall })).toMatchObject({ error: { limit: 'wallMs' } })
  expect(await run(asking, { hostCall: () => new Promise(() => {}), patient: true })).toMatchObject({
    error: { limit: 'wallMs' },
  })
  expect(await run(starved, { hostCall, patient: true })).toMatchObject({ type: 'value' })
})
