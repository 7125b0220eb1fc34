import { describe, expect, test } from 'vitest'
import { HOUR } from '../../lib/records/time.js'
import { rollBack } from '../../lib/releases/activate.js'
import { adjustRollout, promoteRollout, startRollout, stopRollout } from '../../lib/releases/rollouts.js'
import { applyDueSchedules, cancelSchedule, schedule } from '../../lib/releases/schedules.js'
import { addTenant, refused, SOON, startRecords, startWithTenant } from '../support/records.js'
import { STORE_KINDS, testLocation } from '../support/store.js'

const HOME = { point: 'home' }
const version = (version: number | 'latest') => ({ ...HOME, plugins: [{ name: 'hello', version }] })

async function withTwoVersions(where: Parameters<typeof startRecords>[0]) {
  const server = await startWithTenant(where)
  await server.acme.upload()
  await server.acme.upload({ text: 'Second' })
  await server.acme.activate('home', { name: 'hello', version: 1 })
  return server
}

describe.each(STORE_KINDS)('rollouts on %s', (kind) => {
  async function rollingOut() {
    const server = await withTwoVersions(kind)
    await startRollout(server.records, server.acme.by, { ...version('latest'), percent: 10 })
    return { ...server, id: server.acme.live()?.rollout?.id ?? '' }
  }

  test('one keeps its id as it grows, and its promotion can be rolled back', async () => {
    const { records, acme, id } = await rollingOut()
    await adjustRollout(records, acme.by, { ...HOME, percent: 50 })
    expect(acme.live()).toMatchObject({
      plugins: [{ version: 1, side: 'stable' }],
      rollout: { id, percent: 50, plugins: [{ version: 2, side: 'rollout' }] },
    })
    await expect(adjustRollout(records, acme.by, { ...HOME, percent: 101 })).rejects.toMatchObject(
      refused('invalid-input'),
    )
    await promoteRollout(records, acme.by, HOME)
    expect(acme.live()).toMatchObject({ plugins: [{ version: 2, side: 'stable' }], rollout: null })
    await expect(promoteRollout(records, acme.by, HOME)).rejects.toMatchObject(refused('conflict', 'No rollout'))
    await rollBack(records, acme.by, HOME)
    expect(acme.liveVersions()).toEqual(['hello@1'])
  })

  test('stopping it, a rollback and an activation each end it', async () => {
    const { records, acme } = await withTwoVersions(kind)
    const ends = [stopRollout, rollBack, () => acme.activate('home', { name: 'hello', version: 1 })]
    for (const end of ends) {
      await startRollout(records, acme.by, { ...version(2), percent: 10 })
      expect(await end(records, acme.by, HOME)).toMatchObject({
        plugins: [{ version: 1 }],
        rollout: null,
        previous: [],
      })
    }
  })

  test('the system aborts only the rollout that it names', async () => {
    const { records, acme, id } = await rollingOut()
    await records.abortRollout(acme.id, 'home', 'an earlier one', 'It failed.')
    expect(acme.live()?.rollout?.id).toBe(id)
    await records.abortRollout(acme.id, 'home', id, 'It failed.')
    expect(acme.live()?.rollout).toBeNull()
    expect((await acme.audit()).at(-1)).toMatchObject({
      actor: 'system',
      action: 'rollout.abort',
      details: { reason: 'It failed.' },
    })
  })

  test('only its new side follows latest', async () => {
    const { records, acme } = await withTwoVersions(kind)
    await acme.activate('home', { name: 'hello', version: 'latest' })
    await startRollout(records, acme.by, { ...version('latest'), percent: 10 })
    await acme.upload({ text: 'Third' })
    expect(acme.live()).toMatchObject({ plugins: [{ version: 2 }], rollout: { plugins: [{ version: 3 }] } })
  })
})

describe.each(STORE_KINDS)('schedules on %s', (kind) => {
  test('one goes live by itself at its time, on the newest version if it follows latest', async () => {
    const { records, clock, acme } = await withTwoVersions(kind)
    await schedule(records, acme.by, { ...version('latest'), at: Date.now() + HOUR })
    await acme.upload({ text: 'Third' })
    await applyDueSchedules(records)
    expect(acme.liveVersions()).toEqual(['hello@1'])
    clock.ahead = HOUR
    await expect.poll(acme.liveVersions, SOON).toEqual(['hello@3'])
    expect(await acme.point()).toMatchObject({ schedules: [], previous: [{ version: 1 }] })
  })

  test('those that fell due are applied in order, each by one server', async () => {
    const location = await testLocation(kind)
    const { records, acme } = await withTwoVersions(location)
    await schedule(records, acme.by, { ...version(2), at: Date.now() + 2 * HOUR })
    await schedule(records, acme.by, { ...HOME, plugins: [], at: Date.now() + HOUR })
    const servers = await Promise.all([1, 2, 3].map(() => startRecords(location, { now: () => Date.now() + 3 * HOUR })))
    await Promise.all(servers.map((server) => applyDueSchedules(server.records)))
    expect((await acme.audit()).filter(({ action }) => action === 'schedule.apply')).toHaveLength(2)
    expect(await acme.point()).toMatchObject({ plugins: [{ version: 2 }], previous: [] })
  })

  test('one must lie ahead, and only its tenant can cancel it', async () => {
    const { records, acme } = await withTwoVersions(kind)
    for (const at of [Date.now() - 1, Number.NaN]) {
      await expect(schedule(records, acme.by, { ...version(2), at })).rejects.toMatchObject(refused('invalid-input'))
    }
    const { schedules } = await schedule(records, acme.by, { ...version(2), at: Date.now() + HOUR })
    const target = { ...HOME, id: schedules[0]?.id ?? '' }
    const globex = await addTenant(records, 'globex')
    await expect(cancelSchedule(records, globex.by, target)).rejects.toMatchObject(refused('not-found'))
    expect(await cancelSchedule(records, acme.by, target)).toMatchObject({ schedules: [] })
  })
})
