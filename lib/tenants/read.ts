import { and, eq, gt, inArray, type SQLWrapper } from 'drizzle-orm'
import type { Limits } from '../common/limits.js'
import type { Tenant } from '../points/types.js'
import { readTenantRow, type TenantRow } from '../records/change.js'
import { tenantForHost } from '../records/live.js'
import { isTenant } from '../records/shared.js'
import { isoTime } from '../records/time.js'
import type { Records } from '../records/types.js'
import { contains, mapPage, type Page, type PageQuery, readPage } from '../store/queries.js'
import { domains, tenants } from '../store/schema.js'
import type { Db } from '../store/types.js'

export interface StoredTenant extends Tenant {
  domains: string[]
  suspended: boolean
  /** The tenant's own limits, which override the host's. */
  limits: Partial<Limits>
  createdAt: string
}

function showTenant(row: TenantRow, hostnames: string[]): StoredTenant {
  const { suspended, limits, createdAt } = row
  return { ...tenantForHost(row), domains: hostnames, suspended, limits, createdAt: isoTime(createdAt) }
}

export async function readTenant(db: Db, tenantId: string): Promise<StoredTenant> {
  const row = await readTenantRow(db, tenantId)
  const own = await db.select().from(domains).where(eq(domains.tenantId, tenantId)).orderBy(domains.hostname)
  return showTenant(
    row,
    own.map(({ hostname }) => hostname),
  )
}

export function getTenant({ store }: Records, tenantId: string): Promise<StoredTenant> {
  return readTenant(store.db, tenantId)
}

/** Lists tenants by slug. `ids`, a list or a subquery, narrows the list to those tenants. */
export async function listTenants(
  { store: { db } }: Records,
  query: PageQuery & { ids?: string[] | SQLWrapper } = {},
): Promise<Page<StoredTenant>> {
  const { ids, cursor, search } = query
  const wanted = and(
    isTenant,
    ids && inArray(tenants.id, ids),
    cursor ? gt(tenants.slug, cursor) : undefined,
    contains(tenants.search, search?.trim().toLowerCase()),
  )
  const sorted = db.select().from(tenants).where(wanted).orderBy(tenants.slug)
  const page = await readPage(
    query,
    (rows) => sorted.limit(rows),
    ({ slug }) => slug,
  )
  const listed = page.items.map(({ id }) => id)
  const all = await db.select().from(domains).where(inArray(domains.tenantId, listed)).orderBy(domains.hostname)
  return mapPage(page, (row) =>
    showTenant(
      row,
      all.flatMap((domain) => (domain.tenantId === row.id ? domain.hostname : [])),
    ),
  )
}
