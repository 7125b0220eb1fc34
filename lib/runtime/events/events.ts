import { isStandinError } from '../../common/errors.js'
import { startRoutine } from '../../common/routine.js'
import { parsePointData } from '../../points/data.js'
import { deliveries } from '../../store/schema.js'
import type { Caller } from '../caller.js'
import { InFlight } from '../in-flight.js'
import type { Parts, Runtime } from '../types.js'
import { deliverNext, isDue } from './deliver.js'
import { Lanes } from './lanes.js'
import { enqueue, hostEventDeliveries, type Wake } from './queue.js'

export interface Events extends Pick<Runtime, 'emit' | 'close'> {
  wake: Wake
}

const POLL_MS = 500

export function createEvents(parts: Parts, caller: Caller): Events {
  const { store, lostEvents, log, now } = parts
  const storing = new InFlight()
  const lanes = new Lanes((tenantId, plugin) =>
    deliverNext(parts, caller, tenantId, plugin).catch((err) => {
      // The lease runs out by itself, and the poll reports an outage.
      if (!isStandinError(err, 'store-unavailable')) log.error({ err, tenantId, plugin }, 'A delivery could not be run')
      return false
    }),
  )
  const poll = startRoutine('deliveries', POLL_MS, log, async () => {
    const due = await store.db
      .selectDistinct({ tenantId: deliveries.tenantId, plugin: deliveries.plugin })
      .from(deliveries)
      .where(isDue(now()))
    for (const { tenantId, plugin } of due) lanes.wake(tenantId, plugin)
  })

  return {
    wake: (tenantId, plugin) => lanes.wake(tenantId, plugin),
    async emit(visit, point, data) {
      const { id, limits } = visit.tenant
      const shared = parsePointData(point, data)
      try {
        const rows = hostEventDeliveries(visit, point.id, shared, now())
        if (!rows.length) return
        await storing.add(store.of(id).transaction(`events:${id}`, (tx) => enqueue(tx, rows, limits)))
        for (const { plugin } of rows) lanes.wake(id, plugin)
      } catch (error) {
        lostEvents.add({ id }, point.id, isStandinError(error) ? error.code : 'internal', now())
        throw error
      }
    },
    async close() {
      await Promise.all([poll.stop(), lanes.stop(), storing.drain()])
    },
  }
}
