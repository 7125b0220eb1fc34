// Slow: each case runs a guest until it passes a limit.
import { describe, expect, test } from 'vitest'
import { DEFAULT_LIMITS } from '../../lib/common/limits.js'
import { jobOf, OPERATIONS, plugin, useSandbox } from './guests.js'

const { sandbox, value, failure } = useSandbox()

const CPU = 'cpu'
const limit = (name) => ({ code: 'limit-exceeded', limit: name, message: expect.stringContaining(`limit ${name} is`) })

const ANYWHERE = [
  ['an endless loop', 'for (;;) {}', CPU],
  ['a loop that catches its interruption', 'for (;;) try { for (;;) {} } catch {} finally { continue }', CPU],
  ['an endless chain of promises', 'for (;;) await null', CPU],
  ['endless promises beside a result', 'const next = () => { Promise.resolve().then(next) }; next()', CPU],
  ['a backtracking regular expression', `/^(a+)+$/.test('a'.repeat(50) + '!')`, CPU],
  ['a loop that cannot be interrupted', `globalThis.text = new Array(1e9) + ''`, CPU],
  ['a loop of calls to Intl', `for (let i = 0; ; i++) i.toLocaleString('en-x-' + i)`, CPU],
  ['a loop in a hook for stack traces', 'Error.prepareStackTrace = () => { for (;;) {} }; for (;;) {}', CPU],
  [
    'an error whose getter loops',
    `throw Object.defineProperty(new Error(), 'message', { get() { for (;;) {} } })`,
    CPU,
  ],
  ['a promise that never settles', 'await new Promise(() => {})', { code: 'plugin-stalled' }],
  ['endless recursion', 'const down = () => down() + 1; down()', limit('stackBytes')],
  ['recursion in a built-in', `JSON.parse('['.repeat(1e6))`, limit('stackBytes')],
  ['many 1 MB strings', `const all = []; for (;;) all.push('x'.repeat(1e6))`, limit('memoryBytes')],
  ['many typed arrays', 'const all = []; for (;;) all.push(new Uint8Array(1e6))', limit('memoryBytes')],
  ['many small objects', 'for (let list = null; ; ) list = { list, a: [1], b: {} }', limit('memoryBytes')],
  ['one huge buffer', 'globalThis.buffer = new ArrayBuffer(1e9)', limit('memoryBytes')],
  [
    'memory errors that it catches',
    'const all = []; for (;;) try { all.push(new Uint8Array(1e6)) } catch {}',
    limit('memoryBytes'),
  ],
  ['throw null', 'throw null', { code: 'plugin-threw', message: 'The plugin threw null.' }],
  ['a flood of log lines', `for (;;) try { console.log('again') } catch {}`, limit('logLines')],
]

const IN_A_CALL = [
  ['a flood of host calls', `for (;;) context.emit('again')`, limit('hostCalls')],
  ['a flood of awaited host calls', `for (;;) await context.emit('again')`, limit('hostCalls')],
  ['a loop after a host call', `await context.emit('once'); for (;;) {}`, CPU],
  ['a stall after a host call', `await context.emit('once'); await new Promise(() => {})`, { code: 'plugin-stalled' }],
]

const CYCLIC = 'const list = []; list.push(list); return list'

const VALUES = [
  ['a cyclic value', CYCLIC, { code: 'output-invalid' }],
  ['a very deep value', 'let a = 0; for (let i = 0; i < 300; i++) a = [a]; return a', limit('outputDepth')],
  ['a very large value', `return 'x'.repeat(3e6)`, limit('outputBytes')],
  ['a getter that loops', 'return { get value() { for (;;) {} } }', CPU],
  ['a toJSON that loops', 'return { toJSON() { for (;;) {} } }', CPU],
]

const TREES = [
  ['a cyclic tree', CYCLIC, { code: 'limit-exceeded' }],
  ['a very deep tree', 'let a = 0; for (let i = 0; i < 300; i++) a = <div>{a}</div>; return a', limit('outputDepth')],
  ['a bottomless tree', 'const Down = () => <div><Down /></div>; return <Down />', { code: 'limit-exceeded' }],
  ['a tree of very many nodes', 'return new Array(60000).fill(<br />)', limit('outputNodes')],
  ['a very large tree', `return <p>{'x'.repeat(3e6)}</p>`, limit('outputBytes')],
  ['a getter that loops', 'return <p style={{ get color() { for (;;) {} } }} />', CPU],
  ['a toString that loops', 'return <p title={{ toJSON() { for (;;) {} }, toString() { for (;;) {} } }} />', CPU],
]

async function expectStopped(code, expected, operation) {
  const limits = expected === CPU ? { cpuMs: DEFAULT_LIMITS.cpuMs } : {}
  expect(await failure(plugin(code), { operation, limits })).toMatchObject(expected === CPU ? limit('cpuMs') : expected)
  expect(await value(plugin(`return 'served'`))).toBe('served')
}

describe.each(OPERATIONS)('%s is stopped for', (operation) => {
  test.each([...ANYWHERE, ...IN_A_CALL, ...(operation === 'render' ? TREES : VALUES)])('%s', (_, code, expected) =>
    expectStopped(code, expected, operation),
  )
})

describe('the top level is stopped for', () => {
  test.each(ANYWHERE)('%s', async (_, code, expected) => {
    const source = plugin('', code)
    const limits = expected === CPU ? { initCpuMs: 50 } : {}
    const error = expected === CPU ? limit('initCpuMs') : expected
    await expect(sandbox.describe(jobOf(source, { limits }))).rejects.toMatchObject(error)
    expect(await failure(source, { limits })).toMatchObject(error)
  })

  test('a host call', async () => {
    const described = sandbox.describe(jobOf(plugin('', `await fetch('https://shop.example')`)))
    await expect(described).rejects.toMatchObject({
      message: expect.stringMatching(/top level cannot/),
      diagnostics: [{ line: 2 }],
    })
  })

  test.each(['get name() { for (;;) {} }', 'toJSON() { for (;;) {} }'])('a definition with %s', async (member) => {
    const described = sandbox.describe(jobOf(`export default { ${member} }`, { limits: { initCpuMs: 50 } }))
    await expect(described).rejects.toMatchObject(limit('initCpuMs'))
  })
})
