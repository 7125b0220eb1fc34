import type { LiveTenant } from '../records/live.js'
import type { Server } from '../server/types.js'

/** The tenant of a request, in the way that the host configured. Without `path`, tenants by prefix are not found. */
export function resolveTenant(
  { config, lookup }: Server,
  hostname: string,
  headers: Pick<Headers, 'get'>,
  path = '',
): LiveTenant | undefined {
  const { tenant = 'hostname' } = config
  if (tenant === 'hostname') return lookup.byHostname(hostname)
  const slug = tenant === 'path' ? path.split('/')[1] : tenant({ hostname, headers })
  return slug ? lookup.bySlug(slug) : undefined
}
