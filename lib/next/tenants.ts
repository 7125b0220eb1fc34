/** `standin/tenants`. It imports nothing of Next, so the same code of the host's runs in the application and in a script. */
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { StandinError } from '../common/errors.js'
import type { ExternalId, Tenant } from '../points/types.js'
import type { HostTenant, HostTenants, SaveOptions, SyncReport } from '../tenants/host/types.js'
import { readBuild } from './build.js'
import { isStarted, standin } from './standin.js'

export type { HostTenant, SyncReport }

async function withTenants<Result>(work: (tenants: HostTenants) => Promise<Result>): Promise<Result> {
  // While the server is still joining a slow store, a separate connection is used, so a sync at start-up does not fail.
  if (isStarted() && !standin().server.outage) return work(standin().server.hostTenants)
  // The store's drivers cannot be bundled, so Node loads them, also when this module is in one of Next's bundles.
  const file = process.env.STANDIN_BUILD
    ? pathToFileURL(join(/* turbopackIgnore: true */ process.cwd(), readBuild().dist, 'next/script-tenants.js')).href
    : './script-tenants.js'
  const { withOwnStore }: typeof import('./script-tenants.js') = await import(
    /* turbopackIgnore: true */ /* webpackIgnore: true */ /* @vite-ignore */ file
  )
  return withOwnStore(work)
}

/**
 * Creates the tenant with this `externalId`, or changes it. It keeps its plugins under a new slug. A tenant that takes
 * a slug or a domain from another gets nothing else of that one's.
 */
export function saveTenant(tenant: HostTenant, options: SaveOptions = {}): Promise<Tenant> {
  return withTenants((tenants) => tenants.save(tenant, options))
}

/** Saves many tenants, and reports those that it cannot take instead of throwing. It removes none. */
export async function syncTenants(
  list: Iterable<HostTenant> | AsyncIterable<HostTenant>,
  options: SaveOptions = {},
): Promise<SyncReport> {
  if (typeof list !== 'object' || !list || !(Symbol.iterator in list || Symbol.asyncIterator in list)) {
    throw new StandinError('invalid-input', 'syncTenants() takes a list of tenants. Await a query before passing it.')
  }
  const all: HostTenant[] = []
  for await (const tenant of list) all.push(tenant)
  return withTenants((tenants) => tenants.sync(all, options))
}

/** Deletes a tenant with all that it has. Resolves with false when there is none. */
export function removeTenant(externalId: ExternalId): Promise<boolean> {
  return withTenants((tenants) => tenants.remove(externalId))
}
