import type { TenantRef } from '../points/types.js'
import type { LiveTenant, Lookup } from './live.js'

/** One of the ways to name a tenant. It can be kept until there is a lookup in which to find it. */
export type TenantClue = { id: string } | { ref: TenantRef } | { hostname: string }

export function findByClue(lookup: Lookup, clue: TenantClue): LiveTenant | undefined {
  if ('hostname' in clue) return lookup.byHostname(clue.hostname)
  return 'id' in clue ? lookup.byId(clue.id) : lookup.find(clue.ref)
}
