import { and, eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { Tenant } from '../points/types.js'
import { isTenant } from '../records/shared.js'
import { members, tenants } from '../store/schema.js'
import { isPlatformAdmin } from './callers.js'
import { ROLE_SCOPES, SCOPES, type Scope } from './permissions.js'
import type { Auth, Caller } from './types.js'

function refuse(message: string): never {
  throw new StandinError('forbidden', message)
}

function requireScope({ token }: Caller, held: readonly Scope[], scope: Scope): void {
  if (!held.includes(scope)) refuse(`Only ${scope === 'platform' ? 'a platform admin' : 'an admin'} can do this.`)
  if (token && !token.scopes.includes(scope)) refuse(`This token lacks the scope "${scope}". Make one that has it.`)
}

export function authorizePlatform(caller: Caller): void {
  requireScope(caller, isPlatformAdmin(caller) ? SCOPES : [], 'platform')
  if (caller.token?.tenantId) refuse('This token is held to one tenant.')
}

/**
 * Checks that the caller has `scope` in the tenant. A tenant that the caller cannot access gets the same query and the
 * same error as one that does not exist, so that slugs cannot be probed.
 */
export async function authorizeTenant({ store }: Auth, caller: Caller, slug: string, scope: Scope): Promise<Tenant> {
  const heldTo = caller.token?.tenantId
  const found = await store.db
    .select({ id: tenants.id, name: tenants.name, suspended: tenants.suspended, role: members.role })
    .from(tenants)
    .leftJoin(members, and(eq(members.tenantId, tenants.id), eq(members.userId, caller.account?.id ?? '')))
    .where(and(isTenant, eq(tenants.slug, slug), heldTo ? eq(tenants.id, heldTo) : undefined))
    .get()
  const held = isPlatformAdmin(caller) ? SCOPES : found?.role && ROLE_SCOPES[found.role]
  if (!found || !held) throw new StandinError('not-found', `There is no tenant "${slug}" that you have access to.`)
  requireScope(caller, held, scope)
  if (found.suspended && !isPlatformAdmin(caller) && (scope === 'develop' || scope === 'release')) {
    refuse('This tenant is suspended, so its plugins cannot be changed. Ask a platform admin.')
  }
  return { id: found.id, slug, name: found.name }
}

/** The ids of the tenants that the caller can see. Undefined for all. */
export async function visibleTenants({ store }: Auth, caller: Caller): Promise<string[] | undefined> {
  const heldTo = caller.token?.tenantId
  if (isPlatformAdmin(caller)) return heldTo ? [heldTo] : undefined
  const rows = await store.db
    .select({ id: members.tenantId })
    .from(members)
    .where(and(eq(members.userId, caller.account?.id ?? ''), heldTo ? eq(members.tenantId, heldTo) : undefined))
  return rows.map(({ id }) => id)
}
