import { mkdirSync, rmSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { z } from 'zod'
import { defineComponent, defineConfig, defineEvent, defineRule, defineService } from '../../lib/points/index.js'
import { writeFiles } from '../support/command.js'
import { mustRun, packedProject, run, TSC } from '../support/packed.js'

/** A host that uses a schema in every place that takes one. Each `@ts-expect-error` fails if a type became `any`. */
const config = (from: string, described: string) => `
import { defineComponent, defineConfig, defineEvent, definePage, defineRule, defineService, defineSlot } from 'standin'
import { z } from '${from}'

const Order = z.object({ id: ${described}, total: z.number(), at: z.date(), note: z.optional(z.string()) })
const row = { id: 'a1', total: 5, at: new Date(0), margin: 'for the host alone' }

export const page = definePage({ id: 'order', route: '/order', description: '', data: Order, sample: row, load: () => row })
export const slot = defineSlot({ id: 'aside', description: '', data: Order, sample: row })
export const event = defineEvent({ id: 'placed', description: '', data: Order, sample: row })
export const rule = defineRule({
  id: 'check', description: '', data: Order, sample: row, onFailure: 'skip',
  result: z.object({ ok: z.boolean() }),
  builtIn: ({ data }) => ({ ok: data.total > 0 }),
})
const orders = defineService({
  name: 'orders', description: '', lifetime: 'request',
  methods: (method) => ({
    find: method({
      description: '', input: z.object({ id: z.string() }), output: Order, sampleInput: { id: 'a1' },
      run: ({ id }) => ({ ...row, id }),
      // @ts-expect-error
      sample: ({ nothing }) => row,
    }),
  }),
})
const badge = defineComponent({
  name: 'Badge', description: '', props: z.object({ text: z.string() }), component: ({ text }) => text.toUpperCase(),
})

// @ts-expect-error
definePage({ id: 'wrong', route: '/wrong', description: '', data: Order, sample: row, load: () => ({ ...row, total: '5' }) })
// @ts-expect-error
defineRule({ id: 'wrong', description: '', result: z.boolean(), onFailure: 'skip', builtIn: () => 'yes' })

export default defineConfig({ points: [page, slot, event, rule], services: [orders], components: [badge] })
`

/** Starts a real server on the host's configuration, and prints what plugins are told and given. */
const SERVE = `
import { startServer } from './node_modules/standin/dist/server/start.js'
import config, { rule } from './out/config.js'

const server = await startServer({ ...config, limits: { cpuMs: 1e4, initCpuMs: 1e4, wallMs: 6e4, compileMs: 6e4 } })
async function api(method, path, body) {
  const headers = { host: 'localhost', authorization: 'Bearer ' + process.env.STANDIN_ADMIN_TOKEN, 'content-type': 'application/json' }
  const response = await server.handle(new Request('http://localhost/api/standin/v1' + path, { method, headers, body }))
  if (!response.ok) throw new Error(await response.text())
  return response.json()
}
await server.hostTenants.save({ externalId: 1, slug: 'acme' }, {})
await api('POST', '/tenants/acme/plugins?filename=check.ts', \`import { definePlugin } from 'standin/plugin'
  export default definePlugin({ name: 'check', points: { check: { run: ({ data }) => ({ ok: !('margin' in data), more: 1 }) } } })\`)
await api('PUT', '/tenants/acme/points/check', '{ "plugins": [{ "name": "check" }] }')
const visit = { tenant: server.lookup.bySlug('acme'), visitorKey: null, preview: null, user: null, request: null, address: '' }
const results = await server.runtime.runRules(visit, rule, rule.sample)
const refusal = await server.runtime.runRules(visit, rule, { ...rule.sample, total: '5' }).catch(({ code, message }) => ({ code, message }))
console.log(JSON.stringify({ site: await api('GET', '/tenants/acme/site'), results, refusal }))
await server.close()
`

const compilerOptions = {
  strict: true,
  skipLibCheck: true,
  module: 'nodenext',
  target: 'es2023',
  outDir: 'out',
  types: [],
}
let root: string

beforeAll(async () => {
  root = await packedProject({
    'serve.js': SERVE,
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['config.ts'] }),
  })
  // As a package manager does when the host's zod is not one that Standin can share.
  mkdirSync(join(root, 'node_modules/standin/node_modules'))
  symlinkSync(resolve('node_modules/zod'), join(root, 'node_modules/standin/node_modules/zod'))
})

function compile(installed: string, source: string) {
  for (const stale of ['node_modules/zod', 'out', '.data']) rmSync(join(root, stale), { force: true, recursive: true })
  symlinkSync(resolve('node_modules', installed), join(root, 'node_modules/zod'))
  writeFiles(root, { 'config.ts': source })
  return run(root, [process.execPath, TSC])
}

const CLASSIC = "z.string().describe('The number')"
const MINI = "z.string().register(z.globalRegistry, { description: 'The number' })"

test.each([
  ['zod-3.25', 'zod/v4', CLASSIC, 'The number'],
  ['zod-3.25', 'zod/v4-mini', MINI, undefined],
  ['zod-4.0', 'zod', CLASSIC, 'The number'],
  ['zod-4.1', 'zod', CLASSIC, 'The number'],
  ['zod-4.2', 'zod', CLASSIC, 'The number'],
  ['zod-4.2', 'zod/mini', MINI, 'The number'],
  ['zod', 'zod', CLASSIC, 'The number'],
  ['zod', 'zod/mini', MINI, 'The number'],
])('a host with %s, imported as %s, type-checks and runs', async (installed, from, described, description) => {
  expect(await compile(installed, config(from, described))).toEqual({ code: 0, output: '' })
  const env = { STANDIN_ADMIN_TOKEN: 'x'.repeat(40), STANDIN_LOG_LEVEL: 'silent', STANDIN_WORKERS: '1' }
  const { site, results, refusal } = JSON.parse(await mustRun(root, [process.execPath, 'serve.js'], env))
  const order = {
    type: 'object',
    properties: {
      id: { type: 'string', description },
      total: { type: 'number' },
      at: { type: 'string', format: 'date-time' },
      note: { type: 'string' },
    },
    required: ['id', 'total', 'at'],
    additionalProperties: false,
  }
  expect(site.points.map(({ dataSchema }) => dataSchema)).toEqual([order, order, order, order])
  expect(site.services[0].methods[0].outputSchema).toEqual(order)
  expect(site.components[0].propsSchema).toMatchObject({ required: ['text'] })
  expect(JSON.stringify(site)).not.toContain('margin')
  expect(results).toEqual([{ ok: true }, { ok: true }])
  expect(refusal).toEqual({ code: 'data-invalid', message: expect.stringContaining('total') })
})

test("a host that treats a point's schemas as zod's own still type-checks", async () => {
  const more = `
    import type { PagePoint } from 'standin'
    const total: number | undefined = page.data?.optional().parse(row)?.total
    const results: z.infer<typeof rule.result>[] = z.array(rule.result).parse([])
    const typed: z.ZodType<{ id: string }> = Order
    const again: PagePoint<{ id: string }> = definePage<{ id: string }>({ ...page, data: typed })`
  expect(await compile('zod', config('zod', CLASSIC) + more)).toEqual({ code: 0, output: '' })
})

describe('a schema of another kind', () => {
  test.each(['zod-3.24', 'zod-3.25'])(
    'from %s is told what to import, by TypeScript and at start',
    async (installed) => {
      const { code, output } = await compile(installed, config('zod', CLASSIC))
      expect(code).not.toBe(0)
      expect(output).toContain("import { z } from 'zod/v4' (zod 3.25 or later)")
      expect((await run(root, [process.execPath, 'out/config.js'])).output).toContain(
        `"data" of the point "order" is a schema of zod 3. Write it with zod 4: import { z } from 'zod/v4'`,
      )
    },
  )

  const standard = { '~standard': { version: 1, vendor: 'valibot', validate: (value) => ({ value }) } }
  const method = { description: '', input: z.null(), output: z.null(), run: () => null, sample: () => null }
  const service = (schemas) =>
    defineService({
      name: 'stock',
      description: '',
      lifetime: 'request',
      methods: () => ({ of: { ...method, ...schemas } }),
    })

  test.each([
    [
      { points: [defineEvent({ id: 'a', data: standard, sample: {} })] },
      '"data" of the point "a" is a schema of valibot',
    ],
    [{ points: [defineEvent({ id: 'a', data: { id: z.string() }, sample: {} })] }, 'is not a schema of zod 4'],
    [{ points: [defineRule({ id: 'a' })] }, '"result" of the point "a" is not a schema'],
    [{ services: [service({ input: { type: 'object' } })] }, '"input" of stock.of is not a schema'],
    [{ services: [service({ output: z.string })] }, '"output" of stock.of is not a schema'],
    [{ components: [defineComponent({ name: 'Badge', props: standard })] }, '"props" of the component "Badge" is a'],
  ])('is refused by its place (%#)', (given, text) => {
    const define = () => defineConfig({ points: [], ...given })
    expect(define).toThrow(expect.objectContaining({ code: 'config-invalid', message: expect.stringContaining(text) }))
    expect(define).toThrow("import { z } from 'zod/v4'")
  })
})
