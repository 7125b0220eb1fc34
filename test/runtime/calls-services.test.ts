import { expect, test, vi } from 'vitest'
import { z } from 'zod'
import { defineService } from '../../lib/points/define.js'
import type { Service } from '../../lib/points/types.js'
import { answerOf, errorOf, openShop, page, until } from './support/site.js'

const source = {
  capabilities: ['service:stock'],
  points: page(`async ({ services, request: { json } }) => {
    const [service, method] = (json?.call ?? 'stock.count').split('.')
    return services[service][method](json?.input ?? { sku: 'a', tenant: 'forged' })
  }`),
}

async function open(lifetime: Service['lifetime'] = 'request') {
  const create = vi.fn(async () => 'instance')
  const dispose = vi.fn()
  const run = vi.fn(
    async (_input: unknown, _context: unknown): Promise<{ left: number }> => ({ left: 3, cost: 1 }) as never,
  )
  const declare = (name: string) =>
    defineService({
      name,
      description: 'For tests',
      lifetime,
      create,
      dispose,
      methods: (method) => ({
        count: method({
          description: 'For tests',
          input: z.object({ sku: z.string() }),
          output: z.object({ left: z.number() }),
          run,
          sample: () => ({ left: 99 }),
          sampleInput: { sku: 'a' },
        }),
      }),
    })
  const opened = await openShop({ config: { services: [declare('stock'), declare('payroll')] } })
  await opened.shop.install('user', source)
  return { ...opened, create, dispose, run }
}

test("a call carries the host's tenant and user, and only what the schemas name", async () => {
  const { shop, run, create } = await open()
  await shop.render()
  expect(create).not.toHaveBeenCalled()

  expect(answerOf(await shop.act(null, { user: { id: 'ada' } }))).toEqual({ left: 3 })
  const { id, slug, name } = shop.visit().tenant
  expect(run).toHaveBeenCalledWith(
    { sku: 'a' },
    { instance: 'instance', tenant: { id, slug, name }, user: { id: 'ada' } },
  )
})

test('an ungranted call is refused with the name of the capability', async () => {
  const { shop, run } = await open()
  expect(errorOf(await shop.act({ call: 'payroll.count' }))).toMatchObject({
    code: 'capability-not-granted',
    message: expect.stringContaining('"service:payroll"'),
  })
  expect(run).not.toHaveBeenCalled()
})

test.each([
  [`storage.collection('a').get('b')`, 'storage'],
  [`emit('thing')`, 'events'],
  [`fetch('https://api.test/')`, 'fetch:api.test'],
])('%s needs the capability %s', async (call, capability) => {
  const { shop } = await openShop()
  await shop.install('plain', { points: page(`({ storage, emit, fetch }) => ${call}`) })
  expect(errorOf(await shop.act())).toMatchObject({
    code: 'capability-not-granted',
    message: expect.stringContaining(`"${capability}"`),
  })
})

test('a bad input or method is explained, and reaches no host code', async () => {
  const { shop, create } = await open()
  expect(errorOf(await shop.act({ input: { sku: 5 } })).message).toContain('stock.count was given a bad input: sku:')
  expect(errorOf(await shop.act({ call: 'stock.cont' })).message).toContain('Did you mean "count"?')
  expect(errorOf(await shop.act({ call: 'stock.hasOwnProperty' })).message).toContain('has no method')
  expect(create).not.toHaveBeenCalled()
})

test("a host's error or bad output stays with the host, and suspends no plugin", async () => {
  const { shop, run, log, runtime } = await open()
  run.mockRejectedValueOnce(new Error('password hunter2')).mockResolvedValueOnce({ left: 'hunter2' } as never)
  for (const outcome of [await shop.act(), await shop.act()])
    expect(errorOf(outcome).message).toContain('stock.count failed')
  expect(JSON.stringify(await shop.logs())).not.toContain('hunter2')
  expect(log.error.mock.calls[0]?.[0].err.message).toBe('password hunter2')

  run.mockRejectedValue(new Error('Down'))
  for (let at = 1; at <= 6; at++) errorOf(await shop.act(null, { address: `192.0.2.${at}` }))
  expect(await runtime.health.points(shop.id)).toMatchObject([{ state: 'failing' }])
})

test('one instance serves a request, and is disposed when the request ends', async () => {
  const { shop, runtime, create, dispose } = await open()
  const scope = runtime.openScope()
  await Promise.all([shop.act(null, { scope }), shop.act(null, { scope })])
  expect(create).toHaveBeenCalledOnce()
  expect(dispose).not.toHaveBeenCalled()
  await scope.end()
  expect(dispose.mock.calls).toEqual([['instance']])
})

test('a call that comes after its request has ended disposes its own instance', async () => {
  const { shop, runtime, dispose } = await open()
  const scope = runtime.openScope()
  await scope.end()
  expect(answerOf(await shop.act(null, { scope }))).toEqual({ left: 3 })
  await until(() => expect(dispose).toHaveBeenCalledOnce())
})

test('a visitor who leaves while an instance is being made causes no error', async () => {
  const { shop, runtime, log, create, dispose } = await open()
  const scope = runtime.openScope()
  create.mockImplementationOnce(async () => {
    await Promise.resolve()
    void scope.end()
    return 'instance'
  })
  expect(answerOf(await shop.act(null, { scope }))).toEqual({ left: 3 })
  await until(() => expect(dispose).toHaveBeenCalledTimes(2))
  expect(log.error).not.toHaveBeenCalled()
})

test('an instance is disposed when the guest times out', async () => {
  const { shop, run, dispose } = await open()
  await shop.render()
  await shop.limit({ wallMs: 1000 })
  run.mockReturnValue(new Promise(() => {}))
  expect(errorOf(await shop.act()).limit).toBe('wallMs')
  await until(() => expect(dispose).toHaveBeenCalledOnce())
})

test('an instance that is made only after the timeout is disposed, and never used', async () => {
  const { shop, create, run, dispose } = await open()
  await shop.render()
  await shop.limit({ wallMs: 1000 })
  let finish = (_instance: string) => {}
  create.mockReturnValue(new Promise((resolve) => (finish = resolve)))
  expect(errorOf(await shop.act()).limit).toBe('wallMs')
  finish('late')
  await until(() => expect(dispose.mock.calls).toEqual([['late']]))
  expect(run).not.toHaveBeenCalled()
})

test('all tenants share an instance of application lifetime, which is made again after a failure', async () => {
  const { shop, server, runtime, create, dispose } = await open('application')
  create.mockRejectedValueOnce(new Error('Not yet.'))
  expect(errorOf(await shop.act()).code).toBe('host-call-failed')
  const other = await server.newShop()
  await other.install('user', source)
  for (const each of [shop, other]) answerOf(await each.act())
  expect(create.mock.calls).toEqual([[{ tenant: null }], [{ tenant: null }]])
  expect(dispose).not.toHaveBeenCalled()
  await runtime.close()
  expect(dispose).toHaveBeenCalledOnce()
})

test('a preview gets samples', async () => {
  const { shop, create } = await open()
  expect(answerOf(await shop.act(null, { preview: await shop.preview('home', 'user') }))).toEqual({ left: 99 })
  expect(create).not.toHaveBeenCalled()
})
