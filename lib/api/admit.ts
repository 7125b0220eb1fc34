import { isPlatformAdmin } from '../auth/callers.js'
import type { Caller } from '../auth/types.js'
import type { Tenant } from '../points/types.js'
import { admitAccountChange, admitTenantChange } from '../records/audit-quota.js'
import type { RouteKey } from './routes/index.js'
import type { Services } from './types.js'

/** A deletion or a rollback must work in an emergency, and can only undo what was admitted before. */
const ALWAYS_ADMITTED = /^(GET|DELETE) |\/rollback$/

/** Holds a change to the room that the audit has. A platform admin, who sets the limits, is not held. */
export async function admit({ records }: Services, key: RouteKey, caller?: Caller, tenant?: Tenant): Promise<void> {
  if (!caller?.account || isPlatformAdmin(caller) || ALWAYS_ADMITTED.test(key)) return
  await (tenant ? admitTenantChange(records, tenant.id) : admitAccountChange(records, caller.account.id))
}
