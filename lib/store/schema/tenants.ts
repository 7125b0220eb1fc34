import { index, text, uniqueIndex } from 'drizzle-orm/sqlite-core'
import type { JsonObject } from '../../common/json.js'
import type { Limits } from '../../common/limits.js'
import { CASCADE, flag, id, json, now, table } from './columns.js'

export const tenants = table(
  'tenants',
  {
    id: id(),
    slug: text().notNull().unique(),
    name: text().notNull(),
    /** The tenant's id in the host's own database. */
    externalId: text(),
    /**
     * What searches look through: slug, name, external id and domains. It is stored in lower case, because the
     * databases fold only ASCII letters.
     */
    search: text().notNull().default(''),
    suspended: flag(),
    /** The tenant's own limits, which override the host's. */
    limits: json<Partial<Limits>>().notNull().default({}),
    createdAt: now(),
  },
  (row) => [uniqueIndex('standin_tenants_external_id').on(row.externalId)],
)

/** The owner of a row. Deleting the tenant deletes the row. */
export const tenantId = () => text().references(() => tenants.id, CASCADE)

export const domains = table('domains', { hostname: text().primaryKey(), tenantId: tenantId().notNull() }, (row) => [
  index('standin_domains_tenant').on(row.tenantId),
])

export const audit = table(
  'audit',
  {
    id: id(),
    /** Null for a change to the platform. */
    tenantId: tenantId(),
    actor: text().notNull(),
    action: text().notNull(),
    subject: text().notNull(),
    details: json<JsonObject>().notNull().default({}),
    at: now(),
  },
  (row) => [index('standin_audit_tenant').on(row.tenantId, row.id)],
)
