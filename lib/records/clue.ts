import type { TenantRef } from '../points/types.js'
import type { LiveTenant, Lookup } from './live.js'

/** Names a tenant without looking it up, so that it can be kept while the store is down and resolved later. */
export type TenantClue = { id: string } | { ref: TenantRef } | { hostname: string }

export function findByClue(lookup: Lookup, clue: TenantClue): LiveTenant | undefined {
  if ('hostname' in clue) return lookup.byHostname(clue.hostname)
  return 'id' in clue ? lookup.byId(clue.id) : lookup.find(clue.ref)
}
