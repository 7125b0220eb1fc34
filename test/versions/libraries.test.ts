import { describe, expect, test } from 'vitest'
import { changeTenant } from '../../lib/records/change.js'
import { addVersion, inspectPlugin, uploadPlugin } from '../../lib/releases/upload.js'
import { deletePlugin } from '../../lib/versions/delete.js'
import { deleteLibrary, getLibrarySource, listLibraries } from '../../lib/versions/libraries.js'
import { addTenant, file, importing, refused, startWithTenant } from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

const WORDS = { name: 'words', version: '1.0.0' }
const exporting = (word: string) => `export const word = '${word}'\n`

describe.each(STORE_KINDS)('libraries on %s', (kind) => {
  test("a version is pinned to its tenant's library, until the plugin is uploaded again", async () => {
    const { records, acme } = await startWithTenant(kind)
    const plugin = file(importing('lib:words@^1'))
    await acme.uploadLibrary('words', '1.0.0', exporting('first'))
    await uploadPlugin(records, acme.by, plugin)
    await acme.activate('home', { name: 'hello', version: 'latest' })
    await acme.uploadLibrary('words', '1.1.0', exporting('second'))
    expect(await acme.render()).toContain('first')
    expect(await uploadPlugin(records, acme.by, plugin)).toMatchObject({ version: 2, created: true })
    expect(await acme.render()).toContain('second')
    const globex = await addTenant(records, 'globex')
    await expect(uploadPlugin(records, globex.by, plugin)).rejects.toMatchObject(refused('import-unresolved'))
    await expect(getLibrarySource(records, globex.id, WORDS)).rejects.toMatchObject(refused('not-found'))
  })

  test('a version of a library never changes', async () => {
    const { records, acme } = await startWithTenant(kind)
    expect(await acme.uploadLibrary('words', '1.0.0', exporting('a'))).toMatchObject({ created: true })
    expect(await acme.uploadLibrary('words', '1.0.0', exporting('a'))).toMatchObject({ created: false })
    await expect(acme.uploadLibrary('words', '1.0.0', exporting('b'))).rejects.toMatchObject(refused('already-exists'))
    expect(await getLibrarySource(records, acme.id, WORDS)).toEqual({ filename: 'words.ts', source: exporting('a') })
  })

  test('one that a plugin or another library imports cannot be deleted', async () => {
    const { records, acme } = await startWithTenant(kind)
    await acme.uploadLibrary('words', '1.0.0', exporting('a'))
    await acme.uploadLibrary('outer', '2.0.0', "export { word } from 'lib:words'")
    await uploadPlugin(records, acme.by, file(importing('lib:outer')))
    const outer = { name: 'outer', version: '2.0.0' }
    const first = await listLibraries(records, acme.id, { limit: 1 })
    expect(first.items).toMatchObject([{ ...outer, libraries: [WORDS] }])
    expect((await listLibraries(records, acme.id, { cursor: first.cursor ?? '' })).items).toMatchObject([WORDS])
    await expect(deleteLibrary(records, acme.by, outer)).rejects.toMatchObject(
      refused('in-use', 'version 1 of "hello"'),
    )
    await deletePlugin(records, acme.by, 'hello')
    await expect(deleteLibrary(records, acme.by, WORDS)).rejects.toMatchObject(refused('in-use', 'outer@2.0.0'))
    await deleteLibrary(records, acme.by, outer)
    await deleteLibrary(records, acme.by, WORDS)
    expect((await listLibraries(records, acme.id)).items).toEqual([])
  })

  test('a plugin is not stored when its library was deleted while it was inspected', async () => {
    const { records, acme } = await startWithTenant(kind)
    await acme.uploadLibrary('words', '1.0.0', exporting('a'))
    const inspected = await inspectPlugin(records, acme.id, file(importing('lib:words')))
    await deleteLibrary(records, acme.by, WORDS)
    const storing = changeTenant(records, acme.by, (change) => addVersion(change, inspected, 'plugin.tsx'))
    await expect(storing).rejects.toMatchObject(refused('conflict', 'words@1.0.0'))
  })
})
