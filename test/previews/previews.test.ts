import { describe, expect, test } from 'vitest'
import { createPreview } from '../../lib/previews/create.js'
import { deleteDraft, saveDraft } from '../../lib/previews/drafts.js'
import { openPreview } from '../../lib/previews/open.js'
import { HOUR } from '../../lib/records/time.js'
import type { RequestedPlugin } from '../../lib/releases/choose.js'
import { programs, users } from '../../lib/store/schema.js'
import { deleteVersion } from '../../lib/versions/delete.js'
import { listPlugins } from '../../lib/versions/list.js'
import {
  addTenant,
  file,
  pluginSource,
  refused,
  render,
  type Sketch,
  SOON,
  startWithTenant,
} from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

const capabilities = ['browser', 'storage', 'service:inventory', 'fetch:api.example.com']
const settings = { key: { type: 'string', secret: true }, label: { type: 'string', default: '' } }

describe.each(STORE_KINDS)('previews on %s', (kind) => {
  async function start() {
    const server = await startWithTenant(kind)
    const { records, acme } = server
    const link = (...plugins: RequestedPlugin[]) =>
      createPreview(records, acme.by, { point: 'home', plugins, minutes: 60 })
    const open = ({ token }: { token: string }) => openPreview(records, acme.id, token)
    const save = (sketch: Sketch, accountId?: string) =>
      saveDraft(records, { ...acme.by, accountId }, file(pluginSource(sketch)))
    const shown = async (link: { token: string }) => (await open(link))?.points.get('home')?.[0]
    return { ...server, link, open, save, shown }
  }

  test('a tenant whose patterns keep the main thread busy is throttled, and no other is', async () => {
    const { records, acme, link } = await start()
    const globex = await addTenant(records, 'globex')
    const slow = { label: { type: 'string', default: 'a', pattern: '^(a+)+$' } }
    for (const tenant of [acme, globex]) await tenant.upload({ settings: slow })
    const backtrack = () =>
      link({ name: 'hello', settings: { label: `${'a'.repeat(100)}!` } }).catch(({ code }) => code)
    expect(await backtrack()).toBe('settings-invalid')
    await expect.poll(backtrack, { timeout: 60_000, interval: 1 }).toBe('throttled')
    const plugins = [{ name: 'hello', settings: { label: 'aa' } }]
    expect(await createPreview(records, globex.by, { point: 'home', plugins, minutes: 1 })).toHaveProperty('token')
  })

  test('a link shows a version, or the original, and changes nothing that is live', async () => {
    const { records, acme, link, open, shown } = await start()
    await acme.upload({ settings })
    const plugin = await shown(await link({ name: 'hello', settings: { label: 'tried' } }))
    expect(plugin).toMatchObject({ version: 1, side: 'preview' })
    expect(await render(records, acme.id, 'home', plugin)).toContain('tried')
    expect(acme.live()).toBeUndefined()
    expect((await open(await link()))?.points.get('home')).toEqual([])
    await expect(link({ name: 'hello', settings: { label: 1 } })).rejects.toMatchObject(refused('settings-invalid'))
    await expect(link({ name: 'hello', settings: { key: 'k' } })).rejects.toMatchObject(
      refused('settings-invalid', 'secret'),
    )
  })

  test('a link opens only for its tenant, unaltered, in time, and while its version exists', async () => {
    const { records, clock, acme, link, open } = await start()
    const globex = await addTenant(records, 'globex')
    await acme.upload()
    const [{ token }, other] = [await link({ name: 'hello' }), await link()]
    expect(await openPreview(records, globex.id, token)).toBeNull()
    const spliced = token.replace(/[^.]+$/, other.token.split('.')[2] ?? '')
    for (const bad of [spliced, '', 'off']) expect(await open({ token: bad })).toBeNull()
    expect(await open({ token })).not.toBeNull()
    await deleteVersion(records, acme.by, 'hello', 1)
    expect(await open({ token })).toBeNull()
    clock.ahead = HOUR + 1000
    expect(await open(other)).toBeNull()
  })

  test('a preview gets no more than an admin gave the live plugin, and secrets only as the live version', async () => {
    const { acme, link, save, shown } = await start()
    await acme.upload({ settings, capabilities: ['service:inventory'] })
    await acme.upload({ settings, capabilities })
    const [first, second] = [await link({ name: 'hello', version: 1 }), await link({ name: 'hello', version: 2 })]
    expect((await shown(second))?.grant).toEqual(['browser', 'storage'])
    const live = { key: 'hunter2', label: 'live' }
    await acme.activate('home', { name: 'hello', version: 1, settings: live, grant: ['service:inventory'] })
    expect((await shown(first))?.settings).toEqual(live)
    const relabelled = (label: string) => link({ name: 'hello', version: 1, settings: { label } }).then(shown)
    expect((await relabelled('live'))?.settings).toEqual(live)
    expect((await relabelled('other'))?.settings).toEqual({ key: 'sample', label: 'other' })
    for (const unreleased of [second, await save({ settings, capabilities })]) {
      expect(await shown(unreleased)).toMatchObject({
        grant: ['browser', 'storage', 'service:inventory'],
        settings: { key: 'sample', label: 'live' },
      })
    }
    await acme.activate('home')
    expect(await shown(first)).toMatchObject({ grant: [], settings: { key: 'sample' } })
  })

  test("each save replaces its author's draft behind the same link, and makes no version", async () => {
    const { records, store, acme, open, save, shown } = await start()
    const link = await save({ text: 'one' })
    const before = await open(link)
    await store.db.insert(users).values({ id: 'bob', email: acme.by.actor, name: 'Bob', platformAdmin: true })
    const bobs = await save({ text: 'Bob' }, 'bob')
    await save({ text: 'two' })
    await expect(saveDraft(records, acme.by, file('export default {'))).rejects.toMatchObject(refused('syntax-error'))
    const after = await open(link)
    expect(after?.id).toBe(before?.id)
    expect(after?.draftRevision).not.toBe(before?.draftRevision)
    expect(await render(records, acme.id, 'home', await shown(link))).toContain('two')
    expect(await store.db.$count(programs)).toBe(2)
    expect((await listPlugins(records, acme.id)).items).toEqual([])
    await expect(acme.activate('home', { name: 'hello' })).rejects.toMatchObject(refused('unknown-plugin'))
    await deleteDraft(records, acme.by, 'hello')
    expect(await open(link)).toBeNull()
    expect(await shown(bobs)).toMatchObject({ version: 0 })
  })

  test("in a slot a draft takes its plugin's place among the others", async () => {
    const { acme, open, save } = await start()
    const points = ['site.banner']
    for (const name of ['a', 'b']) await acme.upload({ name, points })
    await acme.activate('site.banner', { name: 'a' }, { name: 'b' })
    const order = async (name: string) =>
      (await open(await save({ name, points })))?.points
        .get('site.banner')
        ?.map((each) => `${each.name}@${each.version}`)
    expect(await order('a')).toEqual(['a@0', 'b@1'])
    expect(await order('c')).toEqual(['a@1', 'b@1', 'c@0'])
  })

  test('a draft that is left alone expires and is removed', async () => {
    const { store, clock, open, save } = await start()
    const link = await save({})
    clock.ahead = 13 * HOUR
    expect(await open(link)).toBeNull()
    await expect.poll(() => store.db.$count(programs), SOON).toBe(0)
  })
})
