import { visibleTenants } from '../../auth/authorize.js'
import type { PublicOrigin } from '../../common/origin.js'
import { listAudit } from '../../records/audit.js'
import type { Catalog } from '../../records/types.js'
import { mapPage } from '../../store/queries.js'
import { getTenant, listTenants, type StoredTenant } from '../../tenants/read.js'
import { addDomain, createTenant, deleteTenant, removeDomain, setLimits, updateTenant } from '../../tenants/write.js'
import type { Addresses } from '../addresses.js'
import type { tenantRoutes } from '../routes/tenants.js'
import type { TenantLimits } from '../schemas/tenants.js'
import type { Handlers } from '../types.js'
import { searching } from './searching.js'

function withUrl(addresses: Addresses, from: PublicOrigin, tenant: StoredTenant): StoredTenant & { url: string } {
  return { ...tenant, url: addresses.site(from, tenant.slug) }
}

function limitsOf({ limits: defaults }: Catalog, { limits: overrides }: StoredTenant): TenantLimits {
  return { defaults, overrides, effective: { ...defaults, ...overrides } }
}

export const tenantHandlers: Handlers<typeof tenantRoutes> = {
  'GET /tenants': async ({ caller, query, source }, { auth, catalog, addresses }) => {
    const page = await listTenants(catalog, { ...searching(query), ids: await visibleTenants(auth, caller) })
    return mapPage(page, (tenant) => withUrl(addresses, source, tenant))
  },

  'POST /tenants': async ({ caller, body, source }, { catalog, addresses }) =>
    withUrl(addresses, source, await createTenant(catalog, caller.actor, body)),

  'GET /tenants/{tenant}': async ({ tenant, source }, { catalog, addresses }) =>
    withUrl(addresses, source, await getTenant(catalog, tenant.id)),

  'PATCH /tenants/{tenant}': async ({ by, body, source }, { catalog, addresses }) =>
    withUrl(addresses, source, await updateTenant(catalog, by, body)),

  'DELETE /tenants/{tenant}': ({ by }, { catalog }) => deleteTenant(catalog, by),

  'PUT /tenants/{tenant}/domains/{domain}': async ({ by, params, source }, { catalog, addresses }) =>
    withUrl(addresses, source, await addDomain(catalog, by, params.domain)),

  'DELETE /tenants/{tenant}/domains/{domain}': async ({ by, params, source }, { catalog, addresses }) =>
    withUrl(addresses, source, await removeDomain(catalog, by, params.domain)),

  'GET /tenants/{tenant}/limits': async ({ tenant }, { catalog }) =>
    limitsOf(catalog, await getTenant(catalog, tenant.id)),

  'PUT /tenants/{tenant}/limits': async ({ by, body }, { catalog }) =>
    limitsOf(catalog, await setLimits(catalog, by, body.overrides)),

  'GET /tenants/{tenant}/site': async ({ tenant: { id }, source }, { catalog, addresses }) => {
    const tenant = await getTenant(catalog, id)
    return { ...catalog.site, tenant: withUrl(addresses, source, tenant), limits: limitsOf(catalog, tenant).effective }
  },

  'GET /tenants/{tenant}/audit': ({ tenant, query }, { catalog }) =>
    listAudit(catalog.store.db, { ...searching(query), tenantId: tenant.id }),

  'GET /audit': ({ query }, { catalog }) => listAudit(catalog.store.db, searching(query)),
}
