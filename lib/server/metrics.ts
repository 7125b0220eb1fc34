import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client'
import { isStoreUp } from '../api/handlers/system.js'
import type { Metrics } from '../api/types.js'
import type { Runtime } from '../runtime/types.js'
import type { Sandbox } from '../sandbox/types.js'
import type { Store } from '../store/types.js'

/** No label names a tenant or a plugin: their number has no bound, and their names are not the scraper's business. */
export function createMetrics(store: Store, sandbox: Sandbox, runtime: Runtime): Metrics {
  const registry = new Registry()
  const registers = [registry]
  collectDefaultMetrics({ register: registry })

  function gauge(name: string, help: string, read: () => number | Promise<number>): void {
    const metric: Gauge = new Gauge({ name, help, registers, collect: async () => metric.set(await read()) })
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
      for (const call of runtime.counters().calls) metric.inc({ kind: call.kind, outcome: call.outcome }, call[figure])
    }
    counter(name, help, copy, ['kind', 'outcome'])
  }

  perCall('standin_calls_total', 'Calls of plugins', 'count')
  perCall('standin_call_seconds_total', 'Time taken by calls of plugins', 'seconds')
  counter('standin_storage_conflicts_total', 'Actions that met a concurrent write', (metric) =>
    metric.inc(runtime.counters().storageConflicts),
  )
  counter('standin_dropped_log_lines_total', "Lines of plugins' logs that were not stored", (metric) =>
    metric.inc(runtime.counters().droppedLogLines),
  )
  counter('standin_replaced_workers_total', 'Workers that were stuck or crashed', (metric) =>
    metric.inc(sandbox.stats().replacedWorkers),
  )
  gauge('standin_suspended_versions', 'Versions that are suspended', () => runtime.counters().suspendedVersions)
  gauge('standin_workers', 'Workers of the sandbox', () => sandbox.stats().workers)
  gauge('standin_queued_calls', 'Calls that wait for a worker', () => sandbox.stats().queued)
  gauge('standin_image_bytes', 'Memory held by loaded plugins', () => sandbox.stats().imageBytes)
  gauge('standin_store_up', '1 while the database answers', async () => Number(await isStoreUp(store)))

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
