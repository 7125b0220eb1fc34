import { appendFileSync, mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { watchDropFolder } from '../../lib/drop-folder/watch.js'
import { logs } from '../../lib/store/schema.js'
import { deleteTenant, setLimits } from '../../lib/tenants/write.js'
import { deletePlugin } from '../../lib/versions/delete.js'
import { listPlugins } from '../../lib/versions/list.js'
import { getSource } from '../../lib/versions/versions.js'
import {
  addTenant,
  closeAfterTest,
  importing,
  pluginSource,
  SOON,
  startRecords,
  startWithTenant,
} from '../support/records.js'
import { testFolder, testLocation, testPostgres } from '../support/store.js'

async function start(where?: Parameters<typeof startRecords>[0]) {
  const server = await startWithTenant(where)
  const folder = join(testFolder(), 'not', 'made', 'yet')
  const drop = (name: string, source: string) => {
    const path = join(folder, name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, source)
    return path
  }
  const watch = async (records = server.records) => closeAfterTest(await watchDropFolder(records, folder))
  const newest = async (tenantId = server.acme.id) =>
    (await listPlugins(server.records, tenantId)).items.map(({ name, latest }) => `${name}@${latest.version}`)
  return { ...server, folder, drop, watch, newest }
}

test('files that are there at the start are taken before it ends, libraries first, and leftovers never', async () => {
  const { drop, watch, newest, logged } = await start()
  drop('acme/a.tsx', importing('lib:outer'))
  drop('acme/lib/outer@1.0.0.ts', "export { word } from 'lib:words'")
  drop('acme/lib/words@1.0.0.ts', "export const word = 'word'")
  const leftovers = [
    '.a.tsx.swp',
    'a.tsx~',
    '.DS_Store',
    '.#a.tsx',
    'site.d.ts',
    'notes.md',
    'src/b.tsx',
    '../b.tsx',
    '../.git/b.tsx',
  ]
  for (const name of leftovers) drop(`acme/${name}`, 'not a plugin')
  await watch()
  expect(await newest()).toEqual(['hello@1'])
  expect(logged).toEqual([])
})

test('an HTML file is a plugin of its name, and keeps its source', async () => {
  const { records, acme, drop, watch, newest } = await start()
  const page = '<!doctype html><h1>Closed today</h1>'
  drop('acme/closed.html', page)
  await watch()
  expect(await newest()).toEqual(['closed@1'])
  expect(await getSource(records, acme.id, 'closed', 1)).toMatchObject({ source: page })
})

test('a file in a folder made later is taken, and each save goes live, an undone edit too', async () => {
  const { acme, drop, watch, newest } = await start()
  drop('README.md', '')
  await watch()
  const path = drop('acme/hello.tsx', pluginSource())
  await expect.poll(newest, SOON).toEqual(['hello@1'])
  await acme.activate('home', { name: 'hello', version: 'latest' })
  renameSync(drop('acme/.hello.tmp', pluginSource({ text: 'Second' })), path)
  await expect.poll(acme.liveVersions, SOON).toEqual(['hello@2'])
  drop('acme/hello.tsx', pluginSource())
  await expect.poll(acme.liveVersions, SOON).toEqual(['hello@3'])
})

test('the folder itself may be made, and replaced, while the server runs', async () => {
  const { folder, drop, watch, newest } = await start()
  await watch()
  drop('acme/hello.tsx', pluginSource())
  await expect.poll(newest, SOON).toEqual(['hello@1'])
  renameSync(folder, `${folder}.old`)
  drop('acme/hello.tsx', pluginSource({ text: 'Second' }))
  await expect.poll(newest, SOON).toEqual(['hello@2'])
})

test('a file written in two slow parts becomes one version', async () => {
  const { records, acme, drop, watch, newest } = await start()
  drop('README.md', '')
  await watch()
  const source = pluginSource()
  const path = drop('acme/hello.tsx', source.slice(0, 90))
  await sleep(600)
  appendFileSync(path, source.slice(90))
  await expect.poll(newest, SOON).toEqual(['hello@1'])
  expect((await getSource(records, acme.id, 'hello', 1)).source).toBe(source)
})

test("a refusal goes to the server's log and the tenant's, and what is live stays live", async () => {
  const { records, store, acme, drop, watch, logged } = await start()
  await acme.upload()
  await acme.activate('home', { name: 'hello', version: 'latest' })
  await setLimits(records, acme.by, { fileBytes: 1000, storedLogs: 3 })
  drop('acme/a.tsx', '')
  drop('acme/big.tsx', ' '.repeat(1001))
  drop('acme/hello.tsx', '\nconst = 1')
  drop('acme/z.tsx', importing('lib:words', 'waiting'))
  await watch()
  expect(await store.db.select().from(logs).orderBy(logs.id)).toMatchObject([
    { tenantId: acme.id, plugin: 'big.tsx', code: 'too-large' },
    { plugin: 'hello.tsx', level: 'error', code: 'syntax-error', line: 2 },
    { plugin: 'z.tsx', code: 'import-unresolved' },
  ])
  expect(logged.map(({ code }) => code)).toEqual(['file-empty', 'too-large', 'syntax-error', 'import-unresolved'])
  expect(acme.liveVersions()).toEqual(['hello@1'])
})

test('a file waits for its tenant, and for its library', async () => {
  const { records, drop, watch, newest } = await start()
  drop('globex/hello.tsx', pluginSource())
  drop('acme/hello.tsx', importing('lib:words'))
  await watch()
  const globex = await addTenant(records, 'globex')
  await expect.poll(() => newest(globex.id), SOON).toEqual(['hello@1'])
  drop('acme/lib/words@1.0.0.ts', "export const word = 'word'")
  await expect.poll(newest, SOON).toEqual(['hello@1'])
})

test('a restart puts no old file over a newer upload, and brings back no deleted plugin', async () => {
  const { records, acme, drop, watch, newest } = await start()
  const dropBoth = () => ['hello', 'gone'].map((name) => drop(`acme/${name}.tsx`, pluginSource({ name })))
  dropBoth()
  await (await watch()).close()
  await acme.upload({ text: 'Through the API' })
  await deletePlugin(records, acme.by, 'gone')
  dropBoth()
  await (await watch()).close()
  expect(await newest()).toEqual(['hello@2'])

  utimesSync(drop('acme/hello.tsx', pluginSource({ text: 'Saved before that upload' })), 1, 1)
  await (await watch()).close()
  expect(await newest()).toEqual(['hello@2'])
  drop('acme/hello.tsx', pluginSource({ text: 'Saved while no server ran' }))
  await watch()
  expect(await newest()).toEqual(['hello@3'])
})

test('a file that is only touched is not uploaded again', async () => {
  const { acme, drop, watch, newest } = await start()
  drop('acme/hello.tsx', pluginSource())
  await watch()
  await acme.upload({ text: 'Through the API' })
  drop('acme/hello.tsx', pluginSource())
  await sleep(100)
  drop('acme/later.tsx', pluginSource({ name: 'later' }))
  await expect.poll(newest, SOON).toEqual(['hello@2', 'later@1'])
})

test('two servers on one folder make one version of each save', async () => {
  const location = await testLocation()
  const { drop, watch, newest } = await start(location)
  const other = await startRecords(location)
  drop('acme/a.tsx', pluginSource({ text: 'One name' }))
  drop('acme/b.tsx', pluginSource({ text: 'in two files' }))
  await Promise.all([watch(), watch(other.records)])
  expect(await newest()).toEqual(['hello@2'])
})

test('a file dropped while the database is down is taken when it is back', async () => {
  const { drop, watch, newest } = await start('postgres')
  const postgres = await testPostgres()
  drop('acme/hello.tsx', pluginSource())
  await postgres.stop()
  await watch().finally(postgres.start)
  await expect.poll(newest, SOON).toEqual(['hello@1'])
})

test('a new tenant gets none of the files that a deleted one of its slug left, until they are saved again', async () => {
  const { records, acme, drop, watch, newest, logged } = await start()
  const taken = drop('acme/taken.tsx', pluginSource({ name: 'taken' }))
  await (await watch()).close()
  drop('acme/unseen.tsx', pluginSource({ name: 'unseen' }))
  await deleteTenant(records, acme.by)
  const { id } = await addTenant(records)
  const later = new Date(Date.now() + 1000)
  for (const path of [taken, drop('acme/own.tsx', pluginSource({ name: 'own' }))]) utimesSync(path, later, later)
  await watch()
  expect(await newest(id)).toEqual(['own@1'])
  expect(logged.filter(({ message }) => String(message).includes('former tenant'))).toHaveLength(2)
  drop('acme/unseen.tsx', pluginSource({ name: 'unseen' }))
  await expect.poll(() => newest(id), SOON).toEqual(['own@1', 'unseen@1'])
})
