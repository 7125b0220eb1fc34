import { z } from 'zod'
import { Label, page, SearchQuery } from '../schemas/common.js'
import { ListedTenant } from '../schemas/overview.js'
import { AuditEntry, LimitOverrides, Site, Tenant, TenantLimits } from '../schemas/tenants.js'
import type { Routes } from './route.js'

export const tenantRoutes = {
  'GET /tenants': {
    id: 'listTenants',
    summary: 'The tenants that the caller can see, with their health',
    permission: 'signed-in',
    query: SearchQuery,
    response: page(ListedTenant),
  },
  'POST /tenants': {
    id: 'createTenant',
    summary: 'Create a tenant. It is served at once',
    permission: 'platform',
    body: z.strictObject({ slug: Label, name: Label }),
    response: Tenant,
    status: 201,
  },
  'GET /tenants/{tenant}': {
    id: 'getTenant',
    summary: 'One tenant',
    permission: 'read',
    response: Tenant,
  },
  'PATCH /tenants/{tenant}': {
    id: 'updateTenant',
    summary: 'Rename, suspend or reinstate a tenant',
    permission: 'platform',
    body: z.strictObject({ name: Label.optional(), suspended: z.boolean().optional() }),
    response: Tenant,
  },
  'DELETE /tenants/{tenant}': {
    id: 'deleteTenant',
    summary: 'Delete a tenant and all that it has',
    permission: 'platform',
  },
  'PUT /tenants/{tenant}/domains/{domain}': {
    id: 'addDomain',
    summary: 'Add a custom domain',
    permission: 'platform',
    response: Tenant,
  },
  'DELETE /tenants/{tenant}/domains/{domain}': {
    id: 'removeDomain',
    summary: 'Remove a custom domain',
    permission: 'platform',
    response: Tenant,
  },
  'GET /tenants/{tenant}/limits': {
    id: 'getLimits',
    summary: "The tenant's limits",
    permission: 'read',
    response: TenantLimits,
  },
  'PUT /tenants/{tenant}/limits': {
    id: 'setLimits',
    summary: "Replace the tenant's own limits",
    permission: 'platform',
    body: z.strictObject({ overrides: LimitOverrides }),
    response: TenantLimits,
  },
  'GET /tenants/{tenant}/site': {
    id: 'getSite',
    summary: 'The points, services, components and limits that plugins are checked against',
    permission: 'read',
    response: Site,
  },
  'GET /tenants/{tenant}/audit': {
    id: 'listTenantAudit',
    summary: 'Who changed what in this tenant, newest first',
    permission: 'manage',
    query: SearchQuery,
    response: page(AuditEntry),
  },
  'GET /audit': {
    id: 'listAudit',
    summary: 'Who changed what anywhere, newest first',
    permission: 'platform',
    query: SearchQuery,
    response: page(AuditEntry),
  },
} as const satisfies Routes
