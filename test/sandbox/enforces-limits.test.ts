import { describe, expect, test } from 'vitest'
import { heldHostCall, plugin, useSandbox } from './guests.js'

const { call, value, failure } = useSandbox()

const SPIN = 'const spin = (ms) => { for (const end = Date.now() + ms; Date.now() < end; ); }'

describe('cpuMs', () => {
  test('is counted across host calls', async () => {
    const source = plugin(`for (;;) { spin(20); await context.emit('x') }`, SPIN)
    expect(await failure(source, { limits: { cpuMs: 100, hostCalls: 1000 } })).toMatchObject({ limit: 'cpuMs' })
  })

  test('does not count the time that the host takes', async () => {
    const hostCall = () => new Promise((resolve) => setTimeout(resolve, 300, 'late'))
    expect(await value(plugin(`return context.services.slow.get()`), { hostCall, limits: { cpuMs: 100 } })).toBe('late')
  })

  test('does not count the top level', async () => {
    expect(await value(plugin('return 1', `${SPIN}; spin(300)`), { limits: { cpuMs: 100 } })).toBe(1)
  })

  test('fails with the line that was running, and the log so far', async () => {
    const { outcome, logs } = await call(plugin(`context.log('before')\nspin(1e9)`, SPIN), { limits: { cpuMs: 50 } })
    expect(outcome.error.diagnostics).toMatchObject([{ line: 2 }])
    expect(logs).toEqual([{ level: 'info', message: 'before' }])
  })
})

describe('wallMs', () => {
  const limits = { wallMs: 100 }

  test('ends a call whose host call is never answered', async () => {
    const { hostCall } = heldHostCall()
    expect(await failure(plugin(`await context.emit('x')`), { hostCall, limits })).toMatchObject({ limit: 'wallMs' })
  })

  test.each([
    ['a long timer', 'await new Promise((done) => setTimeout(done, 1e12))'],
    ['an endless interval', 'await new Promise(() => setInterval(() => {}, 1))'],
    ['a loop that is within cpuMs', 'for (;;) {}'],
  ])('ends %s', async (_, code) => {
    expect(await failure(plugin(code), { limits })).toMatchObject({ code: 'limit-exceeded', limit: 'wallMs' })
  })
})

describe('memoryBytes', () => {
  const source = plugin('return new Uint8Array(context.data.bytes).fill(1).length')
  const using = (bytes, limits = {}) => ({ tenantId: 'memory', input: { data: { bytes } }, limits })

  test('is the limit of each call, also of a loaded plugin', async () => {
    expect(await value(source, using(30e6))).toBe(30e6)
    expect(await failure(source, using(30e6, { memoryBytes: 8e6 }))).toMatchObject({ limit: 'memoryBytes' })
    expect(await value(source, using(60e6, { memoryBytes: 64e6 }))).toBe(60e6)
  })

  test('covers the input', async () => {
    const options = { input: { data: 'x'.repeat(3e6) }, limits: { memoryBytes: 2e6 } }
    expect(await failure(plugin('context.data.length'), options)).toMatchObject({ limit: 'memoryBytes' })
  })

  test('does not count garbage, cyclic garbage included', async () => {
    const garbage = 'for (let i = 0; i < 200; i++) { const a = { bytes: new Uint8Array(1e6) }; a.self = a }; return 1'
    expect(await value(plugin(garbage))).toBe(1)
  })
})

test('outputBytes counts bytes, not characters', async () => {
  const limits = { outputBytes: 1000 }
  expect(await value(plugin(`return 'e'.repeat(900)`), { limits })).toHaveLength(900)
  expect(await failure(plugin(`return 'é'.repeat(900)`), { limits })).toMatchObject({ limit: 'outputBytes' })
})

test('the arguments of host calls are held to the output limits, and then never reach the host', async () => {
  const held = heldHostCall()
  const large = plugin(`await context.emit('x', 'x'.repeat(3e6))`)
  const deep = plugin(`let a = 0; for (let i = 0; i < 300; i++) a = [a]; await context.emit('x', a)`)
  expect(await failure(large, { hostCall: held.hostCall })).toMatchObject({ limit: 'outputBytes' })
  expect(await failure(deep, { hostCall: held.hostCall })).toMatchObject({ limit: 'outputDepth' })
  expect(held.count).toBe(0)
})

test.each([
  ['hostCalls', `await context.emit('x')`],
  ['logLines', `context.log('x'); await new Promise(setTimeout)`],
])('%s allows exactly its number', async (limit, code) => {
  const source = plugin(`for (let i = 0; i < 3; i++) { ${code} }`)
  expect(await value(source, { limits: { [limit]: 3 } })).toBeNull()
  expect(await failure(source, { limits: { [limit]: 2 } })).toMatchObject({ limit })
})

test('logLineBytes cuts a line between characters, and says so', async () => {
  const { logs } = await call(plugin(`context.log('😀'.repeat(1000))`), { limits: { logLineBytes: 100 } })
  expect(logs[0].message).toMatch(/^(😀)+… \(cut: the limit logLineBytes is 100\)$/u)
  expect(Buffer.byteLength(logs[0].message)).toBeLessThanOrEqual(100)
})

test('the stack has room for ordinary recursion', async () => {
  expect(await value(plugin('const depth = (n) => (n ? depth(n - 1) + 1 : 0); return depth(3000)'))).toBe(3000)
})

test('the stack has room for components nested as deeply as outputDepth allows', async () => {
  const top = 'const Level = ({ left }) => <div>{left > 1 && <Level left={left - 1} />}</div>'
  const { outcome } = await call(plugin('return <Level left={250} />', top), { operation: 'render' })
  expect(outcome.type).toBe('rendered')
})
