import { isPlatformAdmin } from '../auth/callers.js'
import type { Caller } from '../auth/types.js'
import type { Tenant } from '../points/types.js'
import { admitAccountChange, admitTenantChange } from '../records/audit-quota.js'
import type { RouteKey } from './routes/index.js'
import type { Services } from './types.js'

/** Reads, deletions and rollbacks are exempt. The last two must work in an emergency, and only undo earlier changes. */
const ALWAYS_ADMITTED = /^(GET|DELETE) |\/rollback$/

/** Refuses a change that exceeds the daily quota of audit entries. Platform admins, who set the limits, are exempt. */
export async function checkAuditQuota(
  { records }: Services,
  key: RouteKey,
  caller?: Caller,
  tenant?: Tenant,
): Promise<void> {
  if (!caller?.account || isPlatformAdmin(caller) || ALWAYS_ADMITTED.test(key)) return
  await (tenant ? admitTenantChange(records, tenant.id) : admitAccountChange(records, caller.account.id))
}
