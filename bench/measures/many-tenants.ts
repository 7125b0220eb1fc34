import { digits, type Figure, figure, median, type Options, typical } from '../figures.js'
import { type Load, throughput } from '../load.js'
import type { Host } from '../setup.js'
import { createTenants, megabytesOf, pluginWith, runSteps, withTenants } from '../tenants.js'
import { sharedPlugin } from './shared-plugin.js'

const HEAP_LIMIT = '--max-old-space-size=1024'

const fill = (host: Host): Promise<void> => createTenants(host, (slug) => host.tenant(slug).install(pluginWith(slug)))

/** With a lower limit on its heap, V8 collects garbage sooner. It runs on the tenants that are there already. */
async function withHeapLimit(options: Options): Promise<Figure> {
  const kept = { ...options, keepTenants: true }
  const steps = await withTenants('many-tenants', kept, fill, (host) => runSteps(host, 5), { NODE_OPTIONS: HEAP_LIMIT })
  const megabytes = megabytesOf(steps)
  return figure(`10,000 tenants with \`${HEAP_LIMIT}\`: highest resident MB`, [Math.max(...megabytes)], {
    note: `${megabytes.map(digits).join(', ')} MB; ${cpuOf(steps)}`,
  })
}

const cpuOf = (steps: { mixed: Load }[]): string => `${typical(steps, ({ mixed }) => mixed.cpuMs)} ms of CPU`

/** Each tenant has a plugin of its own, which goes through the real upload. Then all have one shared plugin. */
export async function manyTenants(options: Options): Promise<Figure[]> {
  const steps = await withTenants('many-tenants', options, fill, (host) => runSteps(host, 10))
  const megabytes = megabytesOf(steps)
  const [early, late] = [median(megabytes.slice(0, 3)), median(megabytes.slice(-3))]
  return [
    throughput('10,000 tenants ÷ one tenant, never repeating', steps, ['many', 'one'], { atLeast: 0.8 }),
    figure('10,000 tenants with the caches full: highest resident MB', [Math.max(...megabytes)], {
      atMost: 600,
      note: cpuOf(steps),
    }),
    figure('resident memory at the end ÷ at the start of 200,000 requests', [late / early], {
      atMost: 1.1,
      note: `${megabytes.map(digits).join(', ')} MB`,
    }),
    await withHeapLimit(options),
    ...(await sharedPlugin(options, early)),
  ]
}
