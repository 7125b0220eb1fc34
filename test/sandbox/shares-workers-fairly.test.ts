import { expect, test } from 'vitest'
import { Scheduler } from '../../lib/sandbox/pool/scheduler.js'

const settle = () => new Promise(setImmediate)

/** A scheduler on a clock of the test's own. `running` holds the tenant on each thread. */
function setUp(workers) {
  const threads = Array.from({ length: workers }, (_, index) => ({ ready: true, index }))
  const running = threads.map(() => null)
  const shed = []
  let time = 0
  const scheduler = new Scheduler(threads, () => time)

  function ask(tenantId, count = 1, more = {}) {
    for (let i = 0; i < count; i++) {
      scheduler
        .acquire({ tenantId, begun: false, queuedCalls: 64, maxWaitMs: 3000, prefers: () => false, ...more })
        .then(
          ({ index }) => (running[index] = tenantId),
          ({ code }) => shed.push(`${tenantId} ${code}`),
        )
    }
    return settle()
  }

  function finish(index, afterMs, overran = false) {
    time += afterMs
    const [tenantId] = running.splice(index, 1, null)
    scheduler.release(threads[index], tenantId, overran)
    return settle()
  }

  function wait(ms) {
    time += ms
    scheduler.tick()
    return settle()
  }

  return { scheduler, threads, running, shed, ask, finish, wait }
}

test('no tenant holds every worker', async () => {
  const { running, ask } = setUp(3)
  await ask('acme', 10)
  expect(running).toEqual(['acme', 'acme', null])
  await ask('globex')
  expect(running).toEqual(['acme', 'acme', 'globex'])
})

test('tenants get equal time, not equal turns', async () => {
  const { running, ask, finish } = setUp(1)
  await ask('heavy', 5)
  await ask('light', 60)
  const turns = []
  for (let i = 0; i < 33; i++) {
    turns.push(running[0])
    await finish(0, running[0] === 'heavy' ? 50 : 5)
  }
  expect(turns.filter((tenant) => tenant === 'heavy')).toHaveLength(3)
})

test('tenants that overran share the last worker, and leave the others free', async () => {
  const { running, ask, finish } = setUp(3)
  for (const tenant of ['acme', 'globex']) {
    await ask(tenant)
    await finish(0, 100, true)
  }
  await ask('acme', 3)
  await ask('globex', 3)
  expect(running).toEqual([null, null, 'acme'])
})

test('the slow lane rests as long as it was overrun, and meanwhile serves healthy tenants', async () => {
  const { running, ask, finish, wait } = setUp(1)
  await ask('acme', 3)
  await finish(0, 100, true)
  await finish(0, 100, true)
  await ask('globex')
  expect(running).toEqual(['globex'])
  await finish(0, 99)
  expect(running).toEqual([null])
  await wait(1)
  expect(running).toEqual(['acme'])
})

test('a tenant leaves the slow lane when it has not overrun for a while', async () => {
  const { running, ask, finish, wait } = setUp(2)
  await ask('acme')
  await finish(0, 100, true)
  await wait(10_000)
  await ask('acme')
  expect(running).toEqual(['acme', null])
})

test('a tenant that keeps overrunning loses its queue, apart from calls that have begun', async () => {
  const { scheduler, shed, ask, finish } = setUp(1)
  await ask('acme', 5)
  await finish(0, 300, true)
  await ask('acme', 1, { begun: true })
  expect(shed).toEqual([])
  await finish(0, 600, true)
  expect(shed).toEqual(Array(3).fill('acme overloaded'))
  expect(scheduler.queued).toBe(1)
})

test('a call that has begun goes first, and is not refused a place', async () => {
  const { scheduler, shed, ask, finish } = setUp(1)
  await ask('acme', 3, { queuedCalls: 1 })
  const begun = scheduler.acquire({
    tenantId: 'acme',
    begun: true,
    queuedCalls: 1,
    maxWaitMs: 3000,
    prefers: () => true,
  })
  await finish(0, 1)
  await expect(begun).resolves.toMatchObject({ index: 0 })
  expect(shed).toEqual(['acme overloaded'])
})

test('time in the queue is bounded', async () => {
  const { scheduler, shed, ask, wait } = setUp(1)
  await ask('acme')
  await ask('globex')
  await wait(3000)
  expect(shed).toEqual([])
  await wait(1)
  expect(shed).toEqual(['globex overloaded'])
  expect(scheduler.queued).toBe(0)
})

test('a crowded queue still has a place for a tenant with nothing in it', async () => {
  const { shed, ask } = setUp(1)
  await ask('acme', 4098, { queuedCalls: 1e6 })
  await ask('globex', 2)
  expect(shed).toEqual(['acme overloaded', 'globex overloaded'])
})

test('a call goes to the worker that it prefers, and never to one that is starting', async () => {
  const { threads, running, ask } = setUp(4)
  threads[0].ready = false
  await ask('acme', 1, { prefers: ({ index }) => index === 2 })
  await ask('globex', 1, { prefers: ({ index }) => index === 0 })
  expect(running).toEqual([null, 'globex', 'acme', null])
})
