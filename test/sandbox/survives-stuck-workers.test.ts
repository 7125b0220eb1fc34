import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { distPath } from '../../lib/common/paths.js'
import { createSandbox } from '../../lib/sandbox/sandbox.js'
import { callOf, heldHostCall, jobOf, plugin, programOf, useSandbox } from './guests.js'

const STUCK = plugin(`return new Array(1e9) + ''`)
const LOOP = plugin('for (;;) {}')
const HEALTHY = plugin(`return 'served'`)

describe('when the only worker is stuck', () => {
  const { sandbox, value, failure } = useSandbox({ workers: 1 })

  test('it is replaced, and the calls queued behind it are served', async () => {
    const replaced = sandbox.stats().replacedWorkers
    const stuck = failure(STUCK, { limits: { cpuMs: 50 } })
    const others = [1, 2, 3].map(() => value(HEALTHY))
    expect(await stuck).toMatchObject({ code: 'limit-exceeded', limit: 'cpuMs' })
    expect(await Promise.all(others)).toEqual(['served', 'served', 'served'])
    expect(sandbox.stats()).toMatchObject({ workers: 1, replacedWorkers: replaced + 1, queued: 0 })
  })

  test('an action that waits for the host goes on in the next worker, and runs once', async () => {
    const held = heldHostCall()
    const source = plugin(`const kept = crypto.randomUUID(); context.log(kept)
      return [kept, await context.services.orders.place()]`)
    const action = sandbox.call(callOf(source, { operation: 'action', hostCall: held.hostCall }))
    await held.made
    await failure(STUCK, { limits: { cpuMs: 50 } })
    held.answer('placed')
    const { outcome, logs } = await action
    expect(logs).toHaveLength(1)
    expect(outcome).toEqual({ type: 'value', value: [logs[0].message, 'placed'] })
    expect(held.count).toBe(1)
  })

  test('an action that is itself stuck is not tried again', async () => {
    const held = heldHostCall()
    held.answer()
    const source = plugin(`await context.emit('once'); return new Array(1e9) + ''`)
    await failure(source, { operation: 'action', hostCall: held.hostCall, limits: { cpuMs: 50 } })
    await value(HEALTHY)
    expect(held.count).toBe(1)
  })
})

describe('with two workers', () => {
  const { sandbox, call, value } = useSandbox({ workers: 2 })

  test.each([
    ['calls', () => call(LOOP, { tenantId: 'looping-calls', limits: { cpuMs: 100 } })],
    [
      'uploads',
      () =>
        sandbox.describe(jobOf(plugin('', 'for (;;) {}'), { tenantId: 'looping-uploads', limits: { initCpuMs: 100 } })),
    ],
  ])("a healthy tenant does not wait for another's looping %s", async (_, loop) => {
    await value(HEALTHY, { tenantId: 'healthy' })
    let ended = 0
    const loops = Array.from({ length: 30 }, () =>
      loop()
        .catch((error) => ({ outcome: { error } }))
        .finally(() => ended++),
    )
    for (let i = 0; i < 5; i++) expect(await value(HEALTHY, { tenantId: 'healthy' })).toBe('served')
    expect(ended).toBeLessThan(30)
    const codes = (await Promise.all(loops)).map(({ outcome }) => outcome.error.code)
    expect(new Set(codes)).toEqual(new Set(['limit-exceeded', 'overloaded']))
  })

  test('calls past queuedCalls are shed at once, without running', async () => {
    const options = { tenantId: 'busy', limits: { queuedCalls: 3 } }
    await value(HEALTHY, options)
    const results = await Promise.all(Array.from({ length: 6 }, () => call(HEALTHY, options)))
    expect(results.map(({ outcome }) => outcome.value ?? `${outcome.error.code} ${outcome.error.limit}`)).toEqual([
      ...Array(4).fill('served'),
      ...Array(2).fill('overloaded queuedCalls'),
    ])
  })

  test('the calls of a tenant that wait for the host are bounded in memory', async () => {
    const held = heldHostCall()
    const source = plugin(`const bytes = new Uint8Array(25e6).fill(1); await context.emit('x'); return bytes.length`)
    const calls = [1, 2, 3].map(() => call(source, { tenantId: 'hoarding', hostCall: held.hostCall }))
    expect((await Promise.race(calls)).outcome.error.code).toBe('overloaded')
    expect(await value(plugin(`return context.emit('x')`))).toBeNull()
    held.answer()
    expect((await Promise.all(calls)).filter(({ outcome }) => outcome.value === 25e6)).toHaveLength(2)
  })
})

test('closing fails the calls in flight and those after, and rejects none', async () => {
  const sandbox = createSandbox({ workers: 1 })
  await sandbox.call(callOf(HEALTHY))
  const calls = [sandbox.call(callOf(LOOP)), sandbox.call(callOf(HEALTHY))]
  await sandbox.close()
  for (const { outcome } of await Promise.all([...calls, sandbox.call(callOf(HEALTHY))])) {
    expect(outcome.error).toMatchObject({ code: 'overloaded', message: 'The sandbox has been closed.' })
  }
})

/** A script that makes one call in a process of its own, prints its outcome, and does not close the sandbox. */
async function scriptOf(source, limits) {
  return `const { createSandbox } = await import('${pathToFileURL(distPath('sandbox/sandbox.js'))}')
    const program = { id: 'only', load: async () => (${JSON.stringify(await programOf(source).load())}) }
    const hostCall = async () => console.log('begun')
    const { outcome } = await createSandbox().call({ ...${JSON.stringify(callOf(source, { limits }))}, program, hostCall })
    console.log(outcome.value ?? outcome.error.message)`
}

test('a process lives until its call has ended, and no longer', async () => {
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', await scriptOf(HEALTHY)])
  expect(String(printed)).toBe('served\n')
})

test.runIf(process.platform === 'linux')('a guest is not blamed for time in which its thread did not run', async () => {
  // It runs until it notices that it has been paused for longer than its limit.
  const source = plugin(`await context.emit('begun')
    for (let last = Date.now(), now; (now = Date.now()) - last < 1000; last = now);
    for (let i = 0; i < 1e5; i++);
    return 'served'`)
  const child = spawn(process.execPath, ['--input-type=module', '-e', await scriptOf(source, { cpuMs: 1000 })])
  let printed = ''
  child.stdout.on('data', (chunk) => (printed += chunk))
  await once(child.stdout, 'data')
  const closed = once(child, 'close')
  await new Promise((resolve) => setTimeout(resolve, 300))
  child.kill('SIGSTOP')
  await new Promise((resolve) => setTimeout(resolve, 1500))
  child.kill('SIGCONT')
  await closed
  expect(printed).toBe('begun\nserved\n')
})
