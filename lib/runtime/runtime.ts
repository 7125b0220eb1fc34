import { startRoutine } from '../common/routine.js'
import { parsePointData } from '../points/data.js'
import { createCaller } from './caller.js'
import { dryRun } from './dry-run.js'
import { createEvents } from './events/events.js'
import { createDeliveries, trimFailedLists } from './events/failed-list.js'
import { LostEvents } from './events/lost.js'
import { SYSTEM_NETWORK } from './fetch/connection.js'
import { openMonitor } from './health/monitor.js'
import { renderRules } from './render-rules.js'
import { createExplainer } from './reuse/explain.js'
import { createRules } from './rules.js'
import { select } from './select.js'
import { ServiceScope } from './services/scope.js'
import { createTickets } from './slot-tickets.js'
import { slotPlugins } from './slots.js'
import { browseDocuments } from './storage/browse.js'
import { removeExpiredScratch } from './storage/write.js'
import type { Parts, Runtime, RuntimeOptions } from './types.js'

const SWEEP_MS = 5 * 60_000

/** Close it before the sandbox, the records and the store. */
export async function createRuntime(options: RuntimeOptions): Promise<Runtime> {
  const { now = Date.now, network = SYSTEM_NETWORK, lostEvents = new LostEvents() } = options
  const parts: Parts = { ...options, now, network, lostEvents }
  const { store, log } = parts

  const monitor = await openMonitor(parts)
  const caller = createCaller(parts, monitor, (tenantId, plugin) => events.wake(tenantId, plugin))
  const events = createEvents(parts, caller)
  const sweep = startRoutine('sweep', SWEEP_MS, log, async () => {
    await monitor.sweep()
    await trimFailedLists(parts)
    await removeExpiredScratch(store, now())
  })
  void sweep.run()

  return {
    select,
    slotPlugins,
    isAvailable: monitor.isAvailable,
    openScope: () => new ServiceScope(log),
    async render(visit, point, plugin, { data, ...more }) {
      const rules = renderRules(parts, visit, point, plugin)
      const outcome = await caller.call({
        visit,
        point,
        plugin,
        operation: 'render',
        data: () => parsePointData(point, data),
        rules,
        ...more,
      })
      if (!outcome.reuse || !rules.frames?.length) return outcome
      // The frames' hosts are checked again at each reuse, because another tenant may have taken one as its domain.
      // That would change nothing else that this render depends on.
      const { reuse } = outcome
      const holds = (): boolean => renderRules(parts, visit, point, plugin).frames?.length === rules.frames?.length
      const isCurrent = (): boolean => holds() && reuse.isCurrent()
      return { ...outcome, reuse: { ...reuse, isCurrent, confirm: async () => holds() && reuse.confirm() } }
    },
    act: (visit, point, plugin, data) =>
      caller.call({ visit, point, plugin, operation: 'action', data: () => parsePointData(point, data) }),
    actInSlot: (visit, point, plugin, { data }) =>
      caller.call({ visit, point, plugin, operation: 'action', data: () => data }),
    tickets: createTickets(parts),
    ...createRules(caller),
    emit: events.emit,
    dryRun: (version) => dryRun(parts, version),
    explainReuse: createExplainer(parts, caller.renders),
    logs: monitor.logs,
    health: monitor.health,
    deliveries: createDeliveries(parts),
    storage: browseDocuments(store.db),
    counters: () => ({
      ...monitor.counters(),
      storageConflicts: caller.conflicts(),
      reusedRenders: caller.renders.reused,
      keptRenderBytes: caller.renders.bytes,
    }),
    flush: monitor.flush,
    async close() {
      await Promise.all([events.close(), sweep.stop()])
      await caller.close()
      await monitor.close()
    },
  }
}
