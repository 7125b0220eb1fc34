import { describe, expect, test } from 'vitest'
import { activate, rollBack } from '../../lib/releases/activate.js'
import { listStates, restoreState } from '../../lib/releases/history.js'
import { startRollout } from '../../lib/releases/rollouts.js'
import { applyDueSchedules, schedule } from '../../lib/releases/schedules.js'
import { deleteVersion } from '../../lib/versions/delete.js'
import { addTenant, refused, startWithTenant } from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

const settings = { label: { type: 'string', default: 'plain' }, key: { type: 'string', secret: true, default: '' } }
const home = { point: 'home' }
const hello = (given = {}, more = {}) => ({ name: 'hello', settings: given, ...more })

describe.each(STORE_KINDS)("a point's history on %s", (kind) => {
  async function start() {
    const clock = { now: Date.UTC(2030, 0, 1) }
    const { records, acme } = await startWithTenant(kind, { now: () => clock.now })
    await acme.upload({ settings })
    const states = async (query = {}) => (await listStates(records, acme.id, 'home', query)).items
    const restore = (state, more = {}) => restoreState(records, acme.by, { ...home, state: String(state), ...more })
    return { records, acme, clock, states, restore }
  }

  test('says who made each state and how it differs, and never what a secret is', async () => {
    const { records, acme, clock, states } = await start()
    await acme.activate('home', hello({ label: 'one', key: 'first-secret' }))
    clock.now += 60_000
    const plugins = [hello({ label: 'two', key: 'second-secret' })]
    await activate(records, { ...acme.by, actor: 'bo@example.com' }, { ...home, plugins })
    const all = await states()
    expect(all).toMatchObject([
      {
        live: true,
        madeBy: 'bo@example.com',
        madeAt: '2030-01-01T00:01:00.000Z',
        changes: [
          { settings: [{ name: 'label', from: 'one', to: 'two' }], secrets: [{ name: 'key', change: 'changed' }] },
        ],
      },
      { live: false, madeBy: 'ann@example.com', changes: [{ from: null, to: 1, secrets: [{ change: 'set' }] }] },
      { revision: 0, madeBy: null, plugins: [], changes: null },
    ])
    const audit = await acme.audit()
    expect(audit.at(-1).details.changed).toEqual([
      { plugin: 'hello', setting: 'label', from: 'one', to: 'two' },
      { plugin: 'hello', setting: 'key' },
    ])
    expect(JSON.stringify([all, audit])).not.toContain('-secret')

    const first = await listStates(records, acme.id, 'home', { limit: 1 })
    expect([...first.items, ...(await states({ cursor: first.cursor }))]).toEqual(all)
    await expect(states({ cursor: 'x' })).rejects.toMatchObject(refused('invalid-input'))
  })

  test('a state comes back whole as a new step, also one that was rolled back', async () => {
    const { records, acme, states, restore } = await start()
    await acme.activate('home', hello({ label: 'one', key: 'first' }))
    await acme.upload({ settings, text: 'Newer' })
    await acme.activate('home', hello({ label: 'two', key: 'second' }))
    await rollBack(records, acme.by, home)
    const labels = async () => (await states()).map(({ plugins }) => plugins[0]?.settings.label)
    expect(await labels()).toEqual(['one', 'two', 'one', undefined])

    await restore((await states())[1].revision)
    expect(acme.live().plugins).toMatchObject([{ version: 2, settings: { label: 'two', key: 'second' } }])
    expect((await acme.audit()).at(-1).action).toBe('point.restore')
    await rollBack(records, acme.by, home)
    expect(acme.live().plugins).toMatchObject([{ version: 1, settings: { label: 'one', key: 'first' } }])
    await rollBack(records, acme.by, home)
    expect(acme.liveVersions()).toEqual([])
  })

  test('a state that followed the latest is pinned when there is a later one', async () => {
    const { acme, restore } = await start()
    await acme.activate('home', hello({}, { version: 'latest' }))
    await acme.activate('home')
    expect((await restore(1)).plugins).toMatchObject([{ version: 1, followsLatest: true }])
    await acme.upload({ settings, text: 'Newer' })
    expect((await restore(1)).plugins).toMatchObject([{ version: 1, followsLatest: false }])
  })

  test("a stale revision, a deleted version and another tenant's state are refused", async () => {
    const { records, acme, restore } = await start()
    await acme.activate('home', hello())
    await acme.activate('home')
    await expect(restore(1, { revision: 1 })).rejects.toMatchObject(refused('conflict'))
    const globex = await addTenant(records, 'globex')
    await expect(restoreState(records, globex.by, { ...home, state: '1' })).rejects.toMatchObject(refused('not-found'))
    await deleteVersion(records, acme.by, 'hello', 1)
    for (const state of [1, 99, '1e0', '9'.repeat(30)]) {
      await expect(restore(state)).rejects.toMatchObject(refused('not-found', 'no such state'))
    }
  })

  test('whatever ends a rollout, the audit says so', async () => {
    const { records, acme, clock, states, restore } = await start()
    const roll = () => startRollout(records, acme.by, { ...home, plugins: [hello({ label: 'new' })], percent: 10 })
    await roll()
    await schedule(records, acme.by, { ...home, plugins: [hello({ label: 'later' })], at: clock.now + 1000 })
    clock.now += 2000
    await applyDueSchedules(records)
    expect((await states())[0].madeBy).toBe('ann@example.com')
    for (const end of [
      roll,
      () => rollBack(records, acme.by, home),
      async () => restore((await states()).at(-1).revision),
    ]) {
      if (!acme.live()?.rollout) await roll()
      await end()
    }
    const ends = (await acme.audit()).filter(({ action }) => action === 'rollout.stop')
    expect(ends.map(({ details }) => details.reason)).toEqual([
      'A scheduled change went live.',
      'Another rollout took its place.',
      'The point was rolled back.',
      'Something else was made live for everyone.',
    ])
  })
})
