import { findByClue, type TenantClue } from '../records/clue.js'
import type { LiveTenant } from '../records/live.js'
import type { OpenRequest } from '../server/open-requests.js'
import type { Server } from '../server/types.js'

type TenantOrClaim = Pick<OpenRequest, 'claim'> & { tenant: LiveTenant | null }

/** The tenant that a clue names. Until the store is joined there is none, and at most a claim to be one. */
export function tenantByClue({ lookup, outage }: Server, clue: TenantClue | undefined): TenantOrClaim {
  if (!clue) return { tenant: null }
  return outage ? { tenant: null, claim: outage.claimOf(clue) } : { tenant: findByClue(lookup, clue) ?? null }
}

/** Finds a request's tenant in the way that the host configured. Tenants by path prefix are found only with `path`. */
export function resolveTenant(
  server: Server,
  hostname: string,
  headers: Pick<Headers, 'get'>,
  path = '',
): TenantOrClaim {
  const { tenant = 'hostname' } = server.config
  if (tenant === 'hostname') return tenantByClue(server, { hostname })
  const ref = tenant === 'path' ? path.split('/')[1] : tenant({ hostname, headers })
  return tenantByClue(server, ref ? { ref } : undefined)
}
