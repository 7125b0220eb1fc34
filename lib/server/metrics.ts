import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client'
import { isStoreUp } from '../api/handlers/system.js'
import type { Metrics } from '../api/types.js'
import type { LostEvents } from '../runtime/events/lost.js'
import type { Parts } from './parts.js'

/**
 * No label names a tenant or a plugin: their number has no bound, and their names are not the scraper's business.
 * `joined` gives nothing until the store is joined, and the figures of the parts are 0 until then.
 */
export function createMetrics(joined: () => Parts | undefined, lostEvents: LostEvents): Metrics {
  const registry = new Registry()
  const registers = [registry]
  collectDefaultMetrics({ register: registry })

  function gauge(name: string, help: string, read: (parts: Parts) => number | Promise<number>): void {
    const collect = async (): Promise<void> => {
      const parts = joined()
      metric.set(parts ? await read(parts) : 0)
    }
    const metric: Gauge = new Gauge({ name, help, registers, collect })
  }

  /** The totals are kept where they arise, and copied at each scrape. */
  function counter(name: string, help: string, copy: (metric: Counter) => void, labelNames: string[] = []): void {
    const collect = (): void => {
      metric.reset()
      copy(metric)
    }
    const metric: Counter = new Counter({ name, help, labelNames, registers, collect })
  }

  function perCall(name: string, help: string, figure: 'count' | 'seconds'): void {
    const copy = (metric: Counter): void => {
      for (const call of joined()?.runtime.counters().calls ?? [])
        metric.inc({ kind: call.kind, outcome: call.outcome }, call[figure])
    }
    counter(name, help, copy, ['kind', 'outcome'])
  }

  perCall('standin_calls_total', 'Calls of plugins', 'count')
  perCall('standin_call_seconds_total', 'Time taken by calls of plugins', 'seconds')
  counter('standin_reused_renders_total', 'Calls that were answered from an earlier render', (metric) =>
    metric.inc(joined()?.runtime.counters().reusedRenders ?? 0),
  )
  counter('standin_storage_conflicts_total', 'Actions that met a concurrent write', (metric) =>
    metric.inc(joined()?.runtime.counters().storageConflicts ?? 0),
  )
  counter('standin_dropped_log_lines_total', "Lines of plugins' logs that were not stored", (metric) =>
    metric.inc(joined()?.runtime.counters().droppedLogLines ?? 0),
  )
  counter('standin_replaced_workers_total', 'Workers that were stuck or crashed', (metric) =>
    metric.inc(joined()?.sandbox.stats().replacedWorkers ?? 0),
  )
  const copyLosses = (metric: Counter): void => {
    // An alert on the rate misses the first loss of a series that was absent before.
    for (const reason of ['store-unavailable', 'quota-exceeded']) metric.inc({ reason }, 0)
    for (const [reason, count] of lostEvents.totals) metric.inc({ reason }, count)
  }
  counter('standin_lost_events_total', "The host's events that could not be stored", copyLosses, ['reason'])
  gauge(
    'standin_suspended_versions',
    'Versions that are suspended',
    ({ runtime }) => runtime.counters().suspendedVersions,
  )
  gauge('standin_workers', 'Workers of the sandbox', ({ sandbox }) => sandbox.stats().workers)
  gauge('standin_queued_calls', 'Calls that wait for a worker', ({ sandbox }) => sandbox.stats().queued)
  gauge('standin_image_bytes', 'Memory held by loaded plugins', ({ sandbox }) => sandbox.stats().imageBytes)
  gauge(
    'standin_kept_render_bytes',
    'Memory held by renders for reuse',
    ({ runtime }) => runtime.counters().keptRenderBytes,
  )
  gauge('standin_store_up', '1 while the database answers', async ({ store }) => Number(await isStoreUp(store)))

  const requests = new Histogram({
    name: 'standin_api_request_seconds',
    help: 'Requests to the API',
    labelNames: ['route', 'status'],
    buckets: [0.01, 0.05, 0.25, 1, 5],
    registers,
  })
  return {
    observeRequest: (route, status, seconds) => requests.observe({ route, status }, seconds),
    text: () => registry.metrics(),
  }
}
