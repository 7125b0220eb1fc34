/** Tells a host that has opted in to CDN caching which pages to purge. */
import { isDeepStrictEqual } from 'node:util'
import type { Logger } from '../common/logger.js'
import { startRoutine } from '../common/routine.js'
import { cacheTagOf, type StalePages } from '../points/cdn.js'
import type { Config } from '../points/config.js'
import { type LiveTenant, type Lookup, tenantForHost } from '../records/live.js'

const CHECK_MS = 500

/**
 * Gives the routes to purge. A change to a slot or to the tenant itself can show on any page. `before` is missing for a
 * new tenant, and `after` for a deleted one.
 */
function staleRoutes({ points }: Config, before?: LiveTenant, after?: LiveTenant): string[] {
  const differs = (pick: (tenant: LiveTenant) => unknown): boolean =>
    !before || !after || !isDeepStrictEqual(pick(before), pick(after))
  const changed = points.filter(({ id }) => differs((tenant) => tenant.points.get(id)))
  const isEverywhere =
    differs((tenant) => [tenantForHost(tenant), tenant.suspended]) || changed.some(({ kind }) => kind === 'slot')
  return (isEverywhere ? points : changed).flatMap((point) =>
    point.kind === 'page' ? (point.publicPath ?? point.route) : [],
  )
}

/**
 * Purges the pages of the tenants that change. Every server does this after its own lookup has changed, because it
 * could refill the CDN with its old page after an earlier purge. A purge that fails is repeated.
 */
export function startPurging(lookup: Lookup, config: () => Config, log: Logger): { close(): Promise<void> } {
  const purged = new Map(Array.from(lookup.all(), (tenant) => [tenant.id, tenant]))

  const routine = startRoutine('CDN purge', CHECK_MS, log, async () => {
    const changes: [id: string, now: LiveTenant | undefined][] = []
    for (const tenant of lookup.all()) if (purged.get(tenant.id) !== tenant) changes.push([tenant.id, tenant])
    for (const id of purged.keys()) if (!lookup.byId(id)) changes.push([id, undefined])
    const stale = changes.flatMap(([id, now]): StalePages[] => {
      const routes = staleRoutes(config(), purged.get(id), now)
      const tenant = tenantForHost((purged.get(id) ?? now) as LiveTenant)
      return routes.length ? [{ tenant, tag: cacheTagOf(id), routes }] : []
    })
    if (stale.length) await config().cdn?.purge(stale)
    for (const [id, now] of changes) {
      if (now) purged.set(id, now)
      else purged.delete(id)
    }
  })
  return { close: () => routine.run().then(routine.stop, routine.stop) }
}
