import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { StandinError } from '../../lib/common/errors.js'
import { Scheduler } from '../../lib/sandbox/pool/scheduler.js'
import { jobOf, plugin, programOf, useSandbox } from './guests.js'

const SOURCE = plugin(`return 'source'`)

function counted(source = SOURCE) {
  const { id, load } = programOf(source)
  return { id, load: vi.fn(load) }
}

describe('a program', () => {
  const { sandbox, value, failure } = useSandbox({ workers: 1 })

  test('is loaded once for calls at the same time, later calls and a replaced worker', async () => {
    const options = { tenantId: 'acme', program: counted() }
    await Promise.all([1, 2, 3].map(() => value(SOURCE, options)))
    await value(SOURCE, options)
    await failure(plugin(`return new Array(1e9) + ''`), { limits: { cpuMs: 20 } })
    expect(await value(SOURCE, options)).toBe('source')
    expect(options.program.load).toHaveBeenCalledOnce()
  })

  test('runs its top level once, not for each call', async () => {
    const source = plugin('return drawn', 'const drawn = Math.random()')
    expect(await value(source, { tenantId: 'acme' })).toBe(await value(source, { tenantId: 'acme' }))
  })

  test('is not shared with another tenant that gives the same id', async () => {
    await value(SOURCE, { tenantId: 'acme' })
    const program = { ...programOf(plugin(`return 'own'`)), id: programOf(SOURCE).id }
    expect(await value(SOURCE, { tenantId: 'globex', program })).toBe('own')
  })

  test('that cannot be loaded fails the call with the reason, and is tried again by the next', async () => {
    const options = { tenantId: 'initech', program: counted() }
    options.program.load.mockRejectedValueOnce(new StandinError('store-unavailable', 'The store is down.'))
    expect(await failure(SOURCE, options)).toMatchObject({ code: 'store-unavailable' })
    expect(await value(SOURCE, options)).toBe('source')
  })

  test('whose load never ends fails the call', async () => {
    const program = { id: 'never', load: () => new Promise(() => {}) }
    expect(await failure(SOURCE, { program, limits: { wallMs: 100 } })).toMatchObject({ code: 'overloaded' })
  })

  test('runs from its bytecode, unless another engine made that', async () => {
    const { bytecode } = await sandbox.describe(jobOf(plugin(`return 'bytecode'`)))
    const foreign = bytecode.map((byte, index) => (index ? byte : byte ^ 1))
    const withBytecode = (bytecode) => ({
      id: 'x',
      load: async () => ({ ...(await programOf(SOURCE).load()), bytecode }),
    })
    expect(await value(SOURCE, { program: withBytecode(Buffer.from(bytecode)) })).toBe('bytecode')
    expect(await value(SOURCE, { program: withBytecode(foreign) })).toBe('source')
    expect(await value(SOURCE, { program: withBytecode(new Uint8Array()) })).toBe('source')
  })
})

describe('the cache', () => {
  const imageCacheBytes = 200_000
  const { sandbox, value } = useSandbox({ workers: 1, imageCacheBytes })

  test('stays within its size, and keeps what is in use', async () => {
    const hot = { tenantId: 'hot', program: counted() }
    const cold = { tenantId: 'cold', program: counted() }
    await value(SOURCE, cold)
    for (let i = 0; i < 100; i++) {
      await value(SOURCE, hot)
      await value(SOURCE)
    }
    expect(sandbox.stats().imageBytes).toBeGreaterThan(imageCacheBytes / 2)
    expect(sandbox.stats().imageBytes).toBeLessThanOrEqual(imageCacheBytes)
    expect(await value(SOURCE, cold)).toBe('source')
    expect(hot.program.load).toHaveBeenCalledTimes(1)
    expect(cold.program.load).toHaveBeenCalledTimes(2)
  })

  test('does not stand in the way of a plugin that is larger than it', async () => {
    const source = plugin(`await context.emit('x'); return table.at(-1)`, 'const table = new Uint8Array(1e6).fill(7)')
    for (let i = 0; i < 2; i++) expect(await value(source, { tenantId: 'large' })).toBe(7)
  })
})

describe('a large image', () => {
  // The worker's part of this is 2 MB.
  const { value } = useSandbox({ workers: 1, imageCacheBytes: 3e6 })
  const holding = (bytes) =>
    plugin('return drawn', `const drawn = Math.random(); globalThis.table = new Uint8Array(${bytes}).fill(7)`)
  const draw = (tenantId, bytes) => value(holding(bytes), { tenantId })

  test('is kept only in room that no other needs, and counts as an overrun when it is not kept', async () => {
    const release = vi.spyOn(Scheduler.prototype, 'release')
    onTestFinished(() => release.mockRestore())
    const overruns = () => release.mock.calls.filter(([, , overran]) => overran).map(([, tenantId]) => tenantId)

    const first = await draw('first', 4e5)
    const large = await draw('large', 1.3e6)
    expect(await draw('large', 1.3e6)).toBe(large)
    const second = await draw('second', 4e5)
    expect(overruns()).toEqual([])

    expect(await draw('large', 1.3e6)).not.toBe(large)
    expect([await draw('first', 4e5), await draw('second', 4e5)]).toEqual([first, second])
    expect(overruns()).toEqual(['large'])
  })
})
