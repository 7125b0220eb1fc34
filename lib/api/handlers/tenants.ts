import { visibleTenants } from '../../auth/authorize.js'
import type { PublicOrigin } from '../../common/origin.js'
import { countStates } from '../../overview/rows.js'
import { listAudit } from '../../records/audit.js'
import type { Records } from '../../records/types.js'
import { mapPage } from '../../store/queries.js'
import { getTenant, listTenants, type StoredTenant } from '../../tenants/read.js'
import { addDomain, createTenant, deleteTenant, removeDomain, setLimits, updateTenant } from '../../tenants/write.js'
import type { Addresses } from '../addresses.js'
import type { tenantRoutes } from '../routes/tenants.js'
import type { TenantLimits } from '../schemas/tenants.js'
import type { Handlers } from '../types.js'
import { overviewSources } from './overview.js'
import { withSearch } from './search.js'

function withUrl(addresses: Addresses, from: PublicOrigin, tenant: StoredTenant): StoredTenant & { url: string } {
  return { ...tenant, url: addresses.site(from, tenant) }
}

function limitsOf({ limits: defaults }: Records, { limits: overrides }: StoredTenant): TenantLimits {
  return { defaults, overrides, effective: { ...defaults, ...overrides } }
}

export const tenantHandlers: Handlers<typeof tenantRoutes> = {
  'GET /tenants': async ({ caller, query, source }, services) => {
    const { auth, records, addresses } = services
    const page = await listTenants(records, { ...withSearch(query), ids: await visibleTenants(auth, caller) })
    const sources = await overviewSources(services)
    return mapPage(page, (tenant) => ({
      ...withUrl(addresses, source, tenant),
      health: countStates(sources, tenant.id),
    }))
  },

  'POST /tenants': async ({ caller, body, source }, { records, addresses }) =>
    withUrl(addresses, source, await createTenant(records, caller.actor, body)),

  'GET /tenants/{tenant}': async ({ tenant, source }, { records, addresses }) =>
    withUrl(addresses, source, await getTenant(records, tenant.id)),

  'PATCH /tenants/{tenant}': async ({ by, body, source }, { records, addresses }) =>
    withUrl(addresses, source, await updateTenant(records, by, body)),

  'DELETE /tenants/{tenant}': ({ by }, { records }) => deleteTenant(records, by),

  'PUT /tenants/{tenant}/domains/{domain}': async ({ by, params, source }, { records, addresses }) =>
    withUrl(addresses, source, await addDomain(records, by, params.domain)),

  'DELETE /tenants/{tenant}/domains/{domain}': async ({ by, params, source }, { records, addresses }) =>
    withUrl(addresses, source, await removeDomain(records, by, params.domain)),

  'GET /tenants/{tenant}/limits': async ({ tenant }, { records }) =>
    limitsOf(records, await getTenant(records, tenant.id)),

  'PUT /tenants/{tenant}/limits': async ({ by, body }, { records }) =>
    limitsOf(records, await setLimits(records, by, body.overrides)),

  'GET /tenants/{tenant}/site': async ({ tenant: { id }, source }, { records, addresses }) => {
    const tenant = await getTenant(records, id)
    return { ...records.site, tenant: withUrl(addresses, source, tenant), limits: limitsOf(records, tenant).effective }
  },

  'GET /tenants/{tenant}/audit': ({ tenant, query }, { records }) =>
    listAudit(records.store.db, { ...withSearch(query), tenantId: tenant.id }),

  'GET /audit': ({ query }, { records }) => listAudit(records.store.db, withSearch(query)),
}
