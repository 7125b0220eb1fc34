import { describe, expect, test } from 'vitest'
import { HOUR } from '../../lib/records/time.js'
import { startRollout } from '../../lib/releases/rollouts.js'
import { schedule } from '../../lib/releases/schedules.js'
import { uploadPlugin } from '../../lib/releases/upload.js'
import { setLimits } from '../../lib/tenants/write.js'
import { deletePlugin, deleteVersion } from '../../lib/versions/delete.js'
import { getPlugin, listPlugins } from '../../lib/versions/list.js'
import { getSource, getVersion } from '../../lib/versions/versions.js'
import { addTenant, dump, file, pluginSource, refused, startWithTenant } from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

describe.each(STORE_KINDS)('uploads on %s', (kind) => {
  test('changed content is a new version; the same content, however it is saved, is not', async () => {
    const { records, acme } = await startWithTenant(kind)
    expect(await acme.upload()).toMatchObject({ name: 'hello', version: 1, created: true, createdBy: acme.by.actor })
    const resaved = file(`\uFEFF${pluginSource().replaceAll('\n', '\r\n')}`, 'Hello (2).TSX')
    expect(await uploadPlugin(records, acme.by, resaved)).toMatchObject({ version: 1, created: false })
    expect(await acme.upload({ text: 'Second' })).toMatchObject({ version: 2, created: true })
    expect(await acme.upload()).toMatchObject({ version: 3, created: true })
    expect(await getSource(records, acme.id, 'hello', 2)).toEqual({
      filename: 'plugin.tsx',
      source: pluginSource({ text: 'Second' }),
    })
  })

  test('a refused file stores nothing', async () => {
    const { records, store, acme } = await startWithTenant(kind)
    const before = await dump(store)
    await expect(uploadPlugin(records, acme.by, file('export default {'))).rejects.toMatchObject(
      refused('syntax-error'),
    )
    expect({ ...(await dump(store)), throttles: [] }).toEqual(before)
  })

  test('uploads at the same time get a number each, and equal ones share theirs', async () => {
    const { acme } = await startWithTenant(kind)
    const different = await Promise.all(['a', 'b', 'c', 'd'].map((text) => acme.upload({ text })))
    expect(different.map(({ version }) => version).sort()).toEqual([1, 2, 3, 4])
    const equal = await Promise.all([1, 2, 3].map(() => acme.upload({ text: 'same' })))
    expect(equal.map(({ version }) => version)).toEqual([5, 5, 5])
    expect(equal.filter(({ created }) => created)).toHaveLength(1)
  })

  test('a number is never given twice', async () => {
    const { records, acme } = await startWithTenant(kind)
    await acme.upload()
    await deleteVersion(records, acme.by, 'hello', 1)
    expect(await acme.upload()).toMatchObject({ version: 2 })
    await deletePlugin(records, acme.by, 'hello')
    expect((await listPlugins(records, acme.id)).items).toEqual([])
    expect(await acme.upload()).toMatchObject({ version: 3 })
  })

  test('a version that is live, being rolled out or scheduled cannot be deleted', async () => {
    const { records, acme } = await startWithTenant(kind)
    for (const text of ['1', '2', '3']) await acme.upload({ text })
    const at = (version: number) => ({ point: 'home', plugins: [{ name: 'hello', version }] })
    await acme.activate('home', { name: 'hello', version: 1 })
    await startRollout(records, acme.by, { ...at(2), percent: 10 })
    await schedule(records, acme.by, { ...at(3), at: Date.now() + HOUR })
    for (const [index, use] of ['live at "home"', 'rolled out', 'scheduled'].entries()) {
      await expect(deleteVersion(records, acme.by, 'hello', index + 1)).rejects.toMatchObject(refused('in-use', use))
    }
    await expect(deletePlugin(records, acme.by, 'hello')).rejects.toMatchObject(refused('in-use'))
  })

  test('plugins are listed with their versions and where they are live', async () => {
    const { records, acme } = await startWithTenant(kind)
    await acme.upload()
    await acme.upload({ text: 'Second' })
    await acme.upload({ name: 'banner', points: ['site.banner'] })
    await acme.activate('home', { name: 'hello', version: 1 })
    const first = await listPlugins(records, acme.id, { limit: 1 })
    expect(first.items).toMatchObject([{ name: 'banner', live: [] }])
    const hello = {
      latest: { version: 2 },
      versions: [{ version: 2 }, { version: 1 }],
      live: [{ point: 'home', version: 1 }],
    }
    expect(await listPlugins(records, acme.id, { cursor: first.cursor ?? '' })).toMatchObject({
      items: [hello],
      cursor: null,
    })
    expect((await listPlugins(records, acme.id, { point: 'home' })).items).toMatchObject([hello])
    expect((await listPlugins(records, acme.id, { search: 'BAN' })).items).toMatchObject([{ name: 'banner' }])
    await expect(getPlugin(records, acme.id, 'helo')).rejects.toMatchObject(
      refused('not-found', 'Did you mean "hello"?'),
    )
    await expect(getVersion(records, acme.id, 'hello', 1e30)).rejects.toMatchObject(refused('not-found', 'newest is 2'))
  })

  test("another tenant reaches neither a plugin's name nor its source, program or assets", async () => {
    const { records, acme } = await startWithTenant(kind)
    const globex = await addTenant(records, 'globex')
    const { versionId, manifest } = await acme.upload({ css: 'p { color: teal }' })
    const sheet = manifest.style?.asset ?? ''
    expect(String((await records.readAsset(acme.id, sheet))?.content)).toContain('teal')
    expect(await records.readAsset(globex.id, sheet)).toBeUndefined()
    expect((await listPlugins(records, globex.id)).items).toEqual([])
    await expect(getSource(records, globex.id, 'helo', 1)).rejects.toThrow(/^There is no plugin "helo"\.$/)
    await expect(records.loadProgram(globex.id, versionId)).rejects.toMatchObject(refused('not-found'))
    await expect(deletePlugin(records, globex.by, 'hello')).rejects.toMatchObject(refused('not-found'))
    await expect(globex.activate('home', { name: 'hello' })).rejects.toMatchObject(refused('unknown-plugin'))
    expect(await globex.upload()).toMatchObject({ version: 1, created: true })
  })

  test('stored versions and their bytes are limited, also for uploads at the same time', async () => {
    const { records, acme } = await startWithTenant(kind)
    await setLimits(records, acme.by, { versions: 2 })
    const outcomes = await Promise.allSettled(['a', 'b', 'c'].map((text) => acme.upload({ text })))
    expect(outcomes.filter(({ status }) => status === 'rejected')).toMatchObject([
      { reason: { code: 'quota-exceeded', limit: 'versions' } },
    ])
    await setLimits(records, acme.by, { sourceBytes: 3 * pluginSource({ text: 'a' }).length })
    await expect(acme.upload({ text: 'longer' })).rejects.toMatchObject({
      code: 'quota-exceeded',
      limit: 'sourceBytes',
    })
    expect(await acme.upload({ text: 'd' })).toMatchObject({ version: 3 })
  })

  test('uploads are limited by the hour, refused ones included', async () => {
    const { records, clock, acme } = await startWithTenant(kind)
    await setLimits(records, acme.by, { uploadsPerHour: 1 })
    await expect(uploadPlugin(records, acme.by, file(''))).rejects.toMatchObject(refused('file-empty'))
    await expect(acme.upload()).rejects.toMatchObject({ code: 'throttled', limit: 'uploadsPerHour' })
    clock.ahead = HOUR
    expect(await acme.upload()).toMatchObject({ version: 1 })
  })
})
