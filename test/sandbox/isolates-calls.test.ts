import { describe, expect, test } from 'vitest'
import { heldHostCall, jobOf, OPERATIONS, plugin, useSandbox } from './guests.js'

// One worker, so that every call runs in the memory of the call before.
const { sandbox, call, value, failure } = useSandbox({ workers: 1 })

/** What `code` gives, read from the log, since a render has no value. */
async function seen(code, top, options) {
  const { outcome, logs } = await call(plugin(`context.log(${code})`, top), { tenantId: 'same', ...options })
  if (outcome.type === 'failed') throw outcome.error
  return logs[0].message
}

const NAMES = ['process', 'require', 'module', 'Buffer', 'std', 'os', 'host', 'guest', 'WebAssembly', 'WebSocket']
const PROBE = `[eval, (code) => new Function('return ' + code)()].flatMap((run) =>
  ${JSON.stringify(NAMES)}.filter((name) => run('typeof ' + name) !== 'undefined'))`

describe.each(OPERATIONS)('in %s', (operation) => {
  test("nothing of Node's is in reach, at the top level or in the call", async () => {
    expect(await seen(`[early, ${PROBE}]`, `const early = ${PROBE}`, { operation })).toBe('[[],[]]')
  })

  test('the functions that a plugin is given lead nowhere', async () => {
    const code = `[context.log, setTimeout, URL].map((given) => given.constructor('return typeof process')())`
    expect(await seen(code, '', { operation })).toBe('["undefined","undefined","undefined"]')
  })

  test('no module can be loaded', async () => {
    const code = `await (0, eval)('import("node:fs")').then(() => 'loaded', () => 'refused')`
    expect(await seen(code, '', { operation })).toBe('refused')
  })

  test('a changed variable, global or prototype affects no later call', async () => {
    const code =
      '[++count, globalThis.mark = (globalThis.mark ?? 0) + 1, Map.prototype.mark = (new Map().mark ?? 0) + 1]'
    for (let i = 0; i < 3; i++) expect(await seen(code, 'let count = 0', { operation })).toBe('[1,1,1]')
  })

  test('random numbers differ between calls, also when the top level has drawn some', async () => {
    const draws = []
    for (let i = 0; i < 5; i++) {
      draws.push(...JSON.parse(await seen('[Math.random(), crypto.randomUUID()]', 'Math.random()', { operation })))
    }
    expect(new Set(draws).size).toBe(10)
  })
})

test("what one plugin's top level changes is not seen by another", async () => {
  await sandbox.describe(jobOf(plugin('', `globalThis.secret = 1; Object.prototype.leak = 2`)))
  expect(await value(plugin('return [typeof secret, typeof {}.leak]'))).toEqual(['undefined', 'undefined'])
})

test('a call that was stopped leaves nothing behind', async () => {
  const source = plugin('if (context.data.loop) for (count = 5; ; ); return count', 'let count = 0')
  await failure(source, { tenantId: 'stopped', input: { data: { loop: true } }, limits: { cpuMs: 20 } })
  expect(await value(source, { tenantId: 'stopped' })).toBe(0)
})

test('calls that wait at the same time each keep their own state', async () => {
  const source = plugin(`mine = context.data.id; await context.emit('x'); return mine`, 'let mine')
  const held = heldHostCall()
  const ids = Array.from({ length: 20 }, (_, id) => id)
  const calls = ids.map((id) => value(source, { tenantId: 'same', input: { data: { id } }, hostCall: held.hostCall }))
  await expect.poll(() => held.count, { timeout: 30_000 }).toBe(20)
  held.answer()
  expect(await Promise.all(calls)).toEqual(ids)
})

describe('a plugin that tampers with the runtime', () => {
  test('gains nothing by replacing JSON', async () => {
    expect(await value(plugin('return { a: 1 }', `JSON.stringify = JSON.parse = () => '{"forged":1}'`))).toEqual({
      a: 1,
    })
  })

  test.each(['undefined', '7', `({ state: 'navigated', location: 7 })`])(
    'fails when it turns its report into %s',
    async (report) => {
      const error = await failure(plugin(`Object.prototype.toJSON = () => ${report}`))
      expect(error.code).toBe('output-invalid')
    },
  )

  test('cannot pass its failure off as the host’s', async () => {
    const forged = `throw Object.assign(new Error('no'), { name: 'StandinError', code: 'overloaded', limit: 'queuedCalls' })`
    expect(await failure(plugin(forged))).toMatchObject({ code: 'plugin-threw', limit: undefined })
  })
})
