import { expect, test, vi } from 'vitest'
import { uploadPlugin } from '../../lib/releases/upload.js'
import { programs } from '../../lib/store/schema.js'
import { setLimits } from '../../lib/tenants/write.js'
import { actIn, file, importing, startRecords, startWithTenant } from '../support/records.js'
import { inspector } from '../support/sandbox.js'
import { STORE_KINDS, testLocation } from '../support/store.js'

test.each(STORE_KINDS)(
  'an outdated program on %s is rebuilt once, with the libraries it was pinned to',
  async (kind) => {
    const rebuild = vi.fn(inspector.rebuild)
    const { records, store, acme } = await startWithTenant(kind, { inspector: { ...inspector, rebuild } })
    await acme.uploadLibrary('words', '1.0.0', "export const word = 'pinned'")
    const { versionId } = await uploadPlugin(records, acme.by, file(importing('lib:words')))
    await acme.activate('home', { name: 'hello' })
    expect((await records.loadProgram(acme.id, versionId)).bytecode?.length).toBeGreaterThan(0)
    expect(rebuild).not.toHaveBeenCalled()

    await acme.uploadLibrary('words', '1.1.0', "export const word = 'newer'")
    await setLimits(records, acme.by, { fileBytes: 10 })
    await store.db.update(programs).set({ compilerVersion: 'older', compiled: { code: '', map: '', templates: [] } })
    await Promise.all([1, 2, 3].map(() => records.loadProgram(acme.id, versionId)))
    expect(await acme.render()).toContain('pinned')
    expect(rebuild).toHaveBeenCalledTimes(1)
  },
)

test('under a new base path the styles are rebuilt, and the old ones are still served', async () => {
  const location = await testLocation()
  const { acme } = await startWithTenant(location)
  const image = `data:image/png;base64,${Buffer.alloc(20_000, 1).toString('base64')}`
  const { manifest } = await acme.upload({ css: `p { background: url(${image}) }` })
  await acme.activate('home', { name: 'hello' })
  const { records } = await startRecords(location, { basePath: '/shop' })
  const moved = actIn(records, acme.id)
  await moved.render()
  const sheet = async (name = '') => String((await records.readAsset(acme.id, name))?.content)
  expect(await sheet(moved.live()?.plugins[0]?.manifest.style?.asset)).toContain(`/shop/api/standin/assets/${acme.id}/`)
  expect(await sheet(manifest.style?.asset)).toContain(`/api/standin/assets/${acme.id}/`)
})
