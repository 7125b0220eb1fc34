import { describe, expect, test } from 'vitest'
import { HOUR } from '../../lib/records/time.js'
import { rollBack } from '../../lib/releases/activate.js'
import { startRollout } from '../../lib/releases/rollouts.js'
import { applyDueSchedules, schedule } from '../../lib/releases/schedules.js'
import { setLimits } from '../../lib/tenants/write.js'
import { startWithTenant } from '../support/records.js'
import { STORE_KINDS } from '../support/store.js'

const FULL = { code: 'quota-exceeded', limit: 'liveBytes' }
const large = { name: 'hello', settings: { text: 'x'.repeat(10_000) } }

describe.each(STORE_KINDS)('liveBytes on %s', (kind) => {
  /** There is room for one large activation. */
  async function start() {
    const server = await startWithTenant(kind)
    await setLimits(server.records, server.acme.by, { liveBytes: 15_000 })
    await server.acme.upload({ points: ['home', 'custom:a'], settings: { text: { type: 'string', default: '' } } })
    await server.acme.activate('custom:a', large)
    return server
  }

  test('no way of making plugins live passes it, and room can always be made', async () => {
    const { records, acme } = await start()
    await expect(acme.activate('home', large)).rejects.toMatchObject(FULL)
    const rollout = { point: 'custom:a', plugins: [large], percent: 1 }
    await expect(startRollout(records, acme.by, rollout)).rejects.toMatchObject(FULL)
    await acme.activate('custom:a')
    await acme.activate('home', large)
    await expect(rollBack(records, acme.by, { point: 'custom:a' })).rejects.toMatchObject(FULL)
    await setLimits(records, acme.by, { liveBytes: 1 })
    await acme.activate('home', { name: 'hello' })
    expect([acme.live('custom:a'), acme.live()?.plugins[0]?.settings]).toEqual([undefined, { text: '' }])
  })

  test('a schedule that no longer fits is dropped, and holds up no other', async () => {
    const { records, clock, acme } = await start()
    const at = records.now() + HOUR
    await schedule(records, acme.by, { point: 'home', plugins: [large], at })
    await schedule(records, acme.by, { point: 'custom:a', plugins: [], at: at + 1 })
    clock.ahead = 2 * HOUR
    await applyDueSchedules(records)
    expect((await acme.audit()).slice(-2)).toMatchObject([{ action: 'schedule.fail' }, { action: 'schedule.apply' }])
    expect([acme.live(), acme.live('custom:a')]).toEqual([undefined, undefined])
  })
})
