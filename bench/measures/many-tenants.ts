import { digits, type Figure, figure, median, type Options } from '../figures.js'
import { throughput } from '../load.js'
import type { Host } from '../setup.js'
import { createTenants, megabytesOf, pluginWith, runSteps, withTenants } from '../tenants.js'
import { sharedPlugin } from './shared-plugin.js'

/** Each tenant has a plugin of its own, which goes through the real upload. Then all have one shared plugin. */
export async function manyTenants(options: Options): Promise<Figure[]> {
  const fill = (host: Host): Promise<void> => createTenants(host, (slug) => host.tenant(slug).install(pluginWith(slug)))
  const steps = await withTenants('many-tenants', options, fill, (host) => runSteps(host, 10))
  const megabytes = megabytesOf(steps)
  const [early, late] = [median(megabytes.slice(0, 3)), median(megabytes.slice(-3))]
  return [
    throughput('10,000 tenants ÷ one tenant, never repeating', steps, ['many', 'one'], { atLeast: 0.8 }),
    figure('10,000 tenants with the caches full: highest resident MB', [Math.max(...megabytes)], { atMost: 600 }),
    figure('resident memory at the end ÷ at the start of 200,000 requests', [late / early], {
      atMost: 1.1,
      note: `${megabytes.map(digits).join(', ')} MB`,
    }),
    ...(await sharedPlugin(options, early)),
  ]
}
