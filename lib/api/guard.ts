import { authorizePlatform, authorizeTenant } from '../auth/authorize.js'
import { accountOf, authenticate } from '../auth/callers.js'
import { bearerToken, isSameSecret } from '../auth/keys.js'
import type { Permission } from '../auth/permissions.js'
import type { Caller, Source } from '../auth/types.js'
import { StandinError } from '../common/errors.js'
import { isCrossOrigin, type PublicOrigin } from '../common/origin.js'
import type { Tenant } from '../points/types.js'
import type { Services } from './types.js'

/** A browser sends cookies by itself, also when a tenant's page asks it to. It never does that with a token. */
function refuseCrossOrigin({ method, headers }: Request, origin: PublicOrigin, caller?: Caller): void {
  if (method === 'GET' || method === 'HEAD' || caller?.via === 'token' || caller?.via === 'admin-token') return
  if (isCrossOrigin(headers, origin)) throw new StandinError('cross-origin', 'Only the console itself can send this.')
}

/** Checks that the caller has the route's permission. It runs before any of the body is read. */
export async function guard(
  { auth, metricsToken }: Services,
  request: Request,
  source: Source & PublicOrigin,
  permission: Permission,
  slug: string | undefined,
): Promise<{ caller?: Caller; tenant?: Tenant }> {
  if (permission === 'metrics' && metricsToken && isSameSecret(bearerToken(request.headers) ?? '', metricsToken)) {
    return {}
  }
  const caller = permission === 'public' ? undefined : await authenticate(auth, request, source)
  refuseCrossOrigin(request, source, caller)
  if (!caller || permission === 'public' || permission === 'signed-in') return { caller }
  if (permission === 'account') accountOf(caller)
  else if (permission === 'metrics' || slug === undefined) authorizePlatform(caller)
  else return { caller, tenant: await authorizeTenant(auth, caller, slug, permission) }
  return { caller }
}
