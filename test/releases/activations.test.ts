import { describe, expect, test } from 'vitest'
import { activate, rollBack } from '../../lib/releases/activate.js'
import type { RequestedPlugin } from '../../lib/releases/choose.js'
import { listPoints } from '../../lib/releases/read.js'
import { history } from '../../lib/store/schema.js'
import { deleteVersion } from '../../lib/versions/delete.js'
import { addTenant, config, refused, startWithTenant } from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

const HOME = { point: 'home' }
const heading = { heading: { type: 'string', default: '!' } }

describe.each(STORE_KINDS)('activations on %s', (kind) => {
  test('one is live at once, for its tenant alone, and an empty list restores the original', async () => {
    const { records, acme } = await startWithTenant(kind)
    const globex = await addTenant(records, 'globex')
    await acme.upload({ settings: heading })
    await acme.activate('HOME', { name: 'hello' })
    expect(await acme.render()).toContain('Hello!')
    expect(globex.live()).toBeUndefined()
    await acme.activate('home')
    expect(acme.live()).toBeUndefined()
  })

  test('without a version the newest is pinned, and a request keeps the plugins that it began with', async () => {
    const { acme } = await startWithTenant(kind)
    await acme.upload()
    await acme.activate('home', { name: 'hello' })
    await acme.upload({ text: 'Second' })
    const inFlight = acme.live()
    expect(acme.liveVersions()).toEqual(['hello@1'])
    await acme.activate('home', { name: 'hello' })
    expect(acme.liveVersions()).toEqual(['hello@2'])
    expect(inFlight?.plugins).toMatchObject([{ version: 1 }])
  })

  test('a slot takes many plugins in the order given', async () => {
    const { acme } = await startWithTenant(kind)
    for (const name of ['a', 'b']) await acme.upload({ name, points: ['site.banner'] })
    await acme.activate('site.banner', { name: 'b' }, { name: 'a' })
    expect(acme.liveVersions('site.banner')).toEqual(['b@1', 'a@1'])
  })

  test('a bad one is refused with its reason, and what is live stays live', async () => {
    const { acme } = await startWithTenant(kind)
    await acme.upload({ points: ['home', 'site.banner'], settings: heading })
    await acme.upload({ name: 'keeper', capabilities: ['storage', 'events'] })
    await acme.activate('home', { name: 'hello' })
    const hello = { name: 'hello' }
    const cases: [string, RequestedPlugin[], string, string][] = [
      ['hom', [hello], 'not-found', 'Did you mean "home"?'],
      ['home', [{ name: 'helo' }], 'unknown-plugin', 'Did you mean "hello"?'],
      ['home', [{ ...hello, version: 7 }], 'unknown-plugin', 'no version 7'],
      ['home', [hello, { name: 'keeper' }], 'invalid-input', 'takes one plugin'],
      ['site.banner', [hello, hello], 'invalid-input', 'listed twice'],
      ['login', [hello], 'invalid-input', 'does not extend the page "login"'],
      ['home', [{ ...hello, settings: { heading: 1 } }], 'settings-invalid', '"heading"'],
      ['home', [{ ...hello, settings: { headng: '' } }], 'settings-invalid', 'Did you mean "heading"?'],
      ['home', [{ ...hello, settings: { heading: 'x'.repeat(70_000) } }], 'limit-exceeded', 'documentBytes'],
      ['home', [{ name: 'keeper', grant: ['storage'] }], 'capability-not-granted', '"events"'],
      ['home', [{ ...hello, grant: ['storag'] }], 'invalid-input', 'Did you mean "storage"?'],
    ]
    for (const [point, plugins, code, text] of cases) {
      await expect(acme.activate(point, ...plugins), text).rejects.toMatchObject(refused(code, text))
    }
    expect(await acme.point()).toMatchObject({ revision: 1, plugins: [hello] })
    expect((await acme.audit()).filter(({ action }) => action === 'point.activate')).toHaveLength(1)
  })

  test('a plugin gets only what it asks for, and no browser once tenants share an origin', async () => {
    const { records, acme } = await startWithTenant(kind)
    await acme.upload({ capabilities: ['browser', 'storage'] })
    await acme.activate('home', { name: 'hello', grant: ['browser', 'storage', 'events'] })
    expect(acme.live()?.plugins[0]?.grant).toEqual(['browser', 'storage'])
    await records.reconfigure({ ...config, tenant: 'path' })
    expect(acme.live()?.plugins[0]?.grant).toEqual(['storage'])
  })

  test('of two admins who edit the same revision, one gets a conflict', async () => {
    const { records, acme } = await startWithTenant(kind)
    for (const name of ['a', 'b']) await acme.upload({ name })
    const edits = ['a', 'b'].map((name) => activate(records, acme.by, { ...HOME, plugins: [{ name }], revision: 0 }))
    expect(await Promise.allSettled(edits)).toMatchObject([{ value: { revision: 1 } }, { reason: refused('conflict') }])
    expect(acme.liveVersions()).toEqual(['a@1'])
  })

  test('rollbacks go back step by step, settings included, past a repeated activation', async () => {
    const { records, acme } = await startWithTenant(kind)
    await acme.upload({ settings: heading })
    await acme.activate('home', { name: 'hello', settings: { heading: ' one' } })
    await acme.upload({ text: 'Second' })
    await acme.activate('home', { name: 'hello' })
    expect(await acme.activate('home', { name: 'hello' })).toMatchObject({ revision: 2, previous: [{ version: 1 }] })
    expect(await rollBack(records, acme.by, HOME)).toMatchObject({ revision: 3, previous: [] })
    expect(await acme.render()).toContain('Hello one')
    expect(await rollBack(records, acme.by, HOME)).toMatchObject({ plugins: [], previous: null })
    await expect(rollBack(records, acme.by, HOME)).rejects.toMatchObject(refused('nothing-to-roll-back'))
  })

  test('a rollback passes over an activation whose version was deleted', async () => {
    const { records, acme } = await startWithTenant(kind)
    for (const text of ['1', '2', '3']) await acme.upload({ text }).then(() => acme.activate('home', { name: 'hello' }))
    await deleteVersion(records, acme.by, 'hello', 2)
    await rollBack(records, acme.by, HOME)
    expect(acme.liveVersions()).toEqual(['hello@1'])
  })

  test('the history is bounded', async () => {
    const { store, acme } = await startWithTenant(kind)
    await acme.upload({ settings: heading })
    for (let turn = 0; turn < 53; turn++)
      await acme.activate('home', { name: 'hello', settings: { heading: `${turn}` } })
    expect(await store.db.$count(history)).toBe(50)
    expect((await acme.point()).previous).toMatchObject([{ settings: { heading: '51' } }])
  })

  test("the list has the host's points, plugins' own events, and a removed point until it is cleared", async () => {
    const { records, acme } = await startWithTenant(kind)
    await acme.upload({ points: ['home', 'custom:review.added'] })
    await acme.activate('home', { name: 'hello' })
    await records.reconfigure({ ...config, points: config.points.filter(({ id }) => id === 'login') })
    const ids = async (query = {}) => (await listPoints(records, acme.id, query)).items.map(({ id }) => id)
    expect(await ids()).toEqual(['login', 'custom:review.added', 'home'])
    expect(await ids({ cursor: 'login', limit: 1 })).toEqual(['custom:review.added'])
    expect(await ids({ search: 'SIGN-IN' })).toEqual(['login'])
    await acme.activate('custom:review.added', { name: 'hello' })
    expect(acme.liveVersions('custom:review.added')).toEqual(['hello@1'])
    await acme.activate('home')
    expect(await ids()).not.toContain('home')
  })
})
