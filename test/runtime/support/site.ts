import { randomUUID } from 'node:crypto'
import { onTestFinished, vi } from 'vitest'
import type { Json, JsonObject } from '../../../lib/common/json.js'
import type { Limits } from '../../../lib/common/limits.js'
import type { Config } from '../../../lib/points/config.js'
import { createPreview } from '../../../lib/previews/create.js'
import { openPreview } from '../../../lib/previews/open.js'
import type { LivePlugin, LiveTenant } from '../../../lib/records/live.js'
import { activate } from '../../../lib/releases/activate.js'
import { startRollout } from '../../../lib/releases/rollouts.js'
import { uploadPlugin } from '../../../lib/releases/upload.js'
import type { Network } from '../../../lib/runtime/fetch/connection.js'
import { createRuntime } from '../../../lib/runtime/runtime.js'
import type { Visit } from '../../../lib/runtime/types.js'
import type { Outcome, Sandbox } from '../../../lib/sandbox/types.js'
import { openRecords } from '../../../lib/server/open-records.js'
import type { StoreLocation } from '../../../lib/store/open.js'
import { createTenant, setLimits } from '../../../lib/tenants/write.js'
import { inspector, sandbox } from '../../support/sandbox.js'
import { openTestStore, testLocation } from '../../support/store.js'
import { home, points } from './points.js'

export const SECRET = 'a secret that is only used in these tests'

const GENEROUS = { cpuMs: 5000, initCpuMs: 20_000, wallMs: 30_000, fetchMs: 20_000, compileMs: 60_000 }

/** No test reaches a network by accident: one that fetches brings its own. */
const NO_NETWORK: Network = {
  resolve: async () => [],
  connect: (_options, done) => done(new Error('This test has no network.'), null),
}

interface Options {
  database?: 'sqlite' | 'postgres' | StoreLocation
  config?: Partial<Config>
  network?: Network
  clock?: { ahead: number }
}

interface Source {
  /** The source of each point's entry. */
  points: Record<string, string>
  capabilities?: string[]
  settings?: JsonObject
}

export type Server = Awaited<ReturnType<typeof openServer>>
export type Shop = ReturnType<Server['shop']>

export function until<Value>(check: () => Value | Promise<Value>) {
  return vi.waitFor(check, { timeout: 60_000, interval: 50 })
}

/** A page with this action. */
export function page(action: string, component = '() => null') {
  return { home: `{ component: ${component}, action: ${action} }` }
}

export function answerOf(outcome: Outcome) {
  if (outcome.type === 'failed') throw outcome.error
  if (outcome.type !== 'value') throw new Error(`The call ended in ${outcome.type}.`)
  return outcome.value
}

export function errorOf(outcome: Outcome) {
  if (outcome.type !== 'failed') throw new Error(`The call did not fail: ${JSON.stringify(outcome)}`)
  return outcome.error
}

/** The real store, records, sandbox and runtime. It is closed after the test. */
export async function openServer({ database, network = NO_NETWORK, clock = { ahead: 0 }, ...options }: Options = {}) {
  const location = typeof database === 'object' ? database : await testLocation(database)
  const store = await openTestStore(location)
  const log = { info: vi.fn(), warn: vi.fn(), error: vi.fn() }
  const config: Config = { points, limits: GENEROUS, ...options.config }
  const names = { consoleHostname: 'localhost', tenantDomain: 'localhost' }
  const records = await openRecords({ store, inspector, log, config, secret: SECRET, ...names })
  /** The runtime's calls of the sandbox, which a test may count or hold up. */
  const guest = vi.fn<Sandbox['call']>((call) => sandbox.call(call))
  const now = () => Date.now() + clock.ahead
  const start = () =>
    createRuntime({ config: () => config, store, sandbox: { ...sandbox, call: guest }, records, log, now, network })
  const runtime = await start()
  onTestFinished(async () => {
    await runtime.close()
    await records.close()
    await store.close()
  })

  function shop(id: string) {
    const by = { tenantId: id, actor: 'test' }
    const tenant = () => records.lookup.byId(id) as LiveTenant

    function visit(more: Partial<Visit> = {}, json?: Json): Visit {
      const method = json === undefined ? 'GET' : 'POST'
      const request = { method, path: '/', params: {}, search: '', locale: 'en', headers: {}, json }
      return { tenant: tenant(), visitorKey: null, preview: null, user: null, request, address: '192.0.2.1', ...more }
    }

    async function upload(name: string, { points, capabilities = [], settings = {} }: Source) {
      const source = [
        `import { definePlugin, notFound, redirect } from 'standin/plugin'`,
        `export default definePlugin({ ...${JSON.stringify({ name, capabilities, settings })}, points: {`,
        ...Object.entries(points).map(([point, entry]) => `'${point}': ${entry},`),
        '} })',
      ].join('\n')
      await uploadPlugin(records, by, { filename: `${name}.tsx`, bytes: Buffer.from(source) })
    }

    const pluginAt = (point: string, more?: Partial<Visit>) => runtime.select(visit(more), point)[0] as LivePlugin

    return {
      id,
      by,
      visit,
      upload,
      pluginAt,
      limit: (limits: Partial<Limits>) => setLimits(records, by, limits),
      /** Uploads a plugin, and makes it live at each of its points after the others there. */
      async install(name: string, source: Source, settings?: JsonObject) {
        await upload(name, source)
        for (const point of Object.keys(source.points)) {
          const others = (tenant().points.get(point)?.plugins ?? [])
            .filter((live) => live.name !== name)
            .map(({ name, version, grant }) => ({ name, version, grant }))
          await activate(records, by, { point, plugins: [...others, { name, settings, grant: source.capabilities }] })
        }
      },
      rollOut: (point: string, name: string, percent: number) =>
        startRollout(records, by, { point, percent, plugins: [{ name }] }),
      async preview(point: string, name: string) {
        const { token } = await createPreview(records, by, { point, plugins: [{ name }], minutes: 10 })
        return openPreview(records, id, token)
      },
      render: (mode = 'live', more?: Partial<Visit>) =>
        runtime.render(visit(more), home, pluginAt('home', more), { data: { mode } }),
      act: (json?: Json, more?: Partial<Visit>) =>
        runtime.act(visit(more, json), home, pluginAt('home', more), { mode: 'live' }),
      logs: async () => (await runtime.logs.list(id, { limit: 500 })).items,
      deliveries: async (state?: 'pending' | 'failed') => (await runtime.deliveries.list(id, { state })).items,
      documents: async (plugin: string, collection: string) =>
        Object.fromEntries(
          (await runtime.storage.list(id, { plugin, collection, limit: 500 })).items.map(({ id, value }) => [
            id,
            value,
          ]),
        ),
    }
  }

  return {
    runtime,
    records,
    store,
    location,
    log,
    guest,
    clock,
    shop,
    /** What a restart does at once, and time does every few minutes. */
    sweep: async () => (await start()).close(),
    newShop: async () => shop((await createTenant(records, 'test', { slug: `t${randomUUID()}`, name: 'Shop' })).id),
  }
}

/** A server with one tenant. */
export async function openShop(options?: Options) {
  const server = await openServer(options)
  return { ...server, server, shop: await server.newShop() }
}
