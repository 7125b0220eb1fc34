import { expect, onTestFinished } from 'vitest'
import { renderRules, sampleInput } from '../../lib/inspect/samples.js'
import { listAudit } from '../../lib/records/audit.js'
import type { LivePlugin } from '../../lib/records/live.js'
import type { Records } from '../../lib/records/types.js'
import { activate } from '../../lib/releases/activate.js'
import type { RequestedPlugin } from '../../lib/releases/choose.js'
import { getPoint } from '../../lib/releases/read.js'
import { uploadPlugin } from '../../lib/releases/upload.js'
import { openRecords, type RecordsOptions } from '../../lib/server/open-records.js'
import { newId } from '../../lib/store/id.js'
import type { StoreLocation } from '../../lib/store/open.js'
import { DATA_TABLES, type Row, readBatches } from '../../lib/store/tables.js'
import type { Store } from '../../lib/store/types.js'
import { createTenant } from '../../lib/tenants/write.js'
import { uploadLibrary } from '../../lib/versions/libraries.js'
import { sampleConfig } from './sample-config.js'
import { inspector, sandbox } from './sandbox.js'
import { openTestStore } from './store.js'

export const SOON = { timeout: 30_000 }
export const SECRET = 'the secret of these tests'
export const HOSTNAMES = { consoleHostname: 'console.sites.test', tenantDomain: 'sites.test' }

/** No test here is about time, so a busy machine must not pass a limit. */
export const config = {
  ...sampleConfig,
  limits: { cpuMs: 10_000, initCpuMs: 10_000, wallMs: 60_000, compileMs: 60_000 },
}

export function closeAfterTest<Part extends { close(): Promise<void> }>(part: Part) {
  onTestFinished(() => part.close())
  return part
}

/** The records as one server has them, with a clock that the test can move and the server's log. */
export async function startRecords(where?: Store['kind'] | StoreLocation, options: Partial<RecordsOptions> = {}) {
  const store = closeAfterTest(await openTestStore(where))
  const clock = { ahead: 0 }
  const logged: Record<string, unknown>[] = []
  const write = (fields: object, message: string) => void logged.push({ ...fields, message })
  const log = { info: write, warn: write, error: write }
  const now = () => Date.now() + clock.ahead
  const records = await openRecords({ store, inspector, log, config, secret: SECRET, ...HOSTNAMES, now, ...options })
  return { records: closeAfterTest(records), store, clock, logged }
}

export function file(source: string, filename = 'plugin.tsx') {
  return { filename, bytes: Buffer.from(source) }
}

export interface Sketch {
  name?: string
  text?: string
  points?: string[]
  settings?: object
  capabilities?: string[]
  css?: string
}

/** The source of a plugin that shows `text` and its settings at each point. */
export function pluginSource({ name = 'hello', text = 'Hello', points = ['home'], ...metadata }: Sketch = {}) {
  const component = `({ settings }) => <p>{${JSON.stringify(text)} + Object.values(settings).join()}</p>`
  const entryOf = (point: string) => (point.startsWith('custom:') ? '{ on() {} }' : `{ component: ${component} }`)
  return `import { definePlugin } from 'standin/plugin'
export default definePlugin({
  ...${JSON.stringify({ name, ...metadata })},
  points: { ${points.map((point) => `'${point}': ${entryOf(point)}`).join(', ')} },
})
`
}

/** What the sandbox makes of a live plugin, as JSON text. */
export async function render(records: Records, tenantId: string, pointId: string, plugin: LivePlugin | undefined) {
  const point = records.site.points.find(({ id }) => id === pointId)
  if (!point || !plugin) throw new Error(`Nothing is live at ${pointId}.`)
  const { outcome } = await sandbox.call({
    tenantId,
    program: { id: newId(), load: () => records.loadProgram(tenantId, plugin.versionId) },
    limits: records.limits,
    point: pointId,
    operation: 'render',
    input: sampleInput(point, plugin.settings),
    rules: renderRules(point, records.site, plugin.manifest),
    hostCall: async () => null,
  })
  if (outcome.type === 'failed') throw outcome.error
  return JSON.stringify(outcome)
}

/** Shorthands for what tests do in one tenant. */
export function actIn(records: Records, id: string) {
  const by = { tenantId: id, actor: 'ann@example.com' }
  const live = (point = 'home') => records.lookup.byId(id)?.points.get(point)
  return {
    id,
    by,
    live,
    liveVersions: (point = 'home') => live(point)?.plugins.map(({ name, version }) => `${name}@${version}`) ?? [],
    upload: (sketch?: Sketch) => uploadPlugin(records, by, file(pluginSource(sketch))),
    uploadLibrary: (name: string, version: string, source: string) =>
      uploadLibrary(records, by, { name, version }, file(source, `${name}.ts`)),
    activate: (point: string, ...plugins: RequestedPlugin[]) => activate(records, by, { point, plugins }),
    point: (point = 'home') => getPoint(records, id, point),
    render: (point = 'home') => render(records, id, point, live(point)?.plugins[0]),
    /** Oldest first. */
    audit: async () => (await listAudit(records.store.db, { tenantId: id, limit: 500 })).items.reverse(),
  }
}

export async function addTenant(records: Records, slug = 'acme') {
  return actIn(records, (await createTenant(records, 'root', { slug, name: slug })).id)
}

export async function startWithTenant(...args: Parameters<typeof startRecords>) {
  const server = await startRecords(...args)
  return { ...server, acme: await addTenant(server.records) }
}

/** For `toMatchObject`. */
export function refused(code: string, text = '') {
  return { code, message: expect.stringContaining(text) }
}

/** Every row of every table, as the database holds it. */
export async function dump({ db }: Store) {
  const tables: Record<string, Row[]> = {}
  for (const [name, table] of Object.entries(DATA_TABLES)) {
    const rows: Row[] = []
    for await (const batch of readBatches(db, table)) rows.push(...batch)
    tables[name] = rows
  }
  return tables
}

export function importing(library: string, name = 'hello') {
  return `import { definePlugin } from 'standin/plugin'
import { word } from '${library}'
export default definePlugin({ name: '${name}', points: { home: { component: () => <p>{word}</p> } } })
`
}
