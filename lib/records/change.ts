import { eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import type { Limits } from '../common/limits.js'
import { tenants } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import { writeAudit } from './audit.js'
import { addSharedOwner, SHARED, SHARED_TOPIC } from './shared.js'
import type { Author, Records } from './types.js'

/** The topic of the change feed on which the lookup hears of tenants, by id. */
export const TENANT_TOPIC = 'tenant'

export type TenantRow = typeof tenants.$inferSelect

/** Servers of earlier releases take the same lock, so its name must not change. */
export const tenantLock = (tenantId: string): string => `catalog ${tenantId}`

/** One transaction on one tenant. No other change to that tenant runs meanwhile, on any server. */
export interface Change extends Author {
  records: Records
  tx: Transaction
  tenant: TenantRow
  limits: Limits
  /**
   * Writes an audit entry, and has every server read the tenant again. In a change to a shared plugin, `subject` must
   * be its name, and the servers read the tenants that use it.
   */
  record(action: string, subject: string, details?: JsonObject): Promise<void>
}

export async function readTenantRow(db: Db, tenantId: string): Promise<TenantRow> {
  const tenant = await db.select().from(tenants).where(eq(tenants.id, tenantId)).get()
  if (!tenant) throw new StandinError('not-found', 'There is no such tenant.')
  return tenant
}

/** Has every server read the tenant again or, where `tenantId` is `SHARED`, the tenants that use the named plugin. */
export function announceChange(tx: Transaction, tenantId: string, pluginName: string): void {
  if (tenantId === SHARED) tx.announce(SHARED_TOPIC, pluginName)
  else tx.announce(TENANT_TOPIC, tenantId)
}

/** Runs `work` as one `Change`. Rejects with `not-found` if the tenant does not exist. */
export function changeTenant<Result>(
  records: Records,
  { tenantId, actor }: Author,
  work: (change: Change) => Promise<Result>,
): Promise<Result> {
  return records.store.of(tenantId).transaction(tenantLock(tenantId), async (tx) => {
    const isShared = tenantId === SHARED
    if (isShared) await addSharedOwner(tx)
    const tenant = await readTenantRow(tx, tenantId)
    const record: Change['record'] = (action, subject, details) => {
      announceChange(tx, tenantId, subject)
      return writeAudit(tx, {
        tenantId: isShared ? null : tenantId,
        actor,
        action,
        subject,
        details,
        at: records.now(),
      })
    }
    return work({ records, tx, tenantId, actor, tenant, limits: { ...records.limits, ...tenant.limits }, record })
  })
}
