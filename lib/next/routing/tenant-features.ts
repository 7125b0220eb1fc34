import type { LiveTenant } from '../../records/live.js'
import type { TenantRequest } from '../../server/open-requests.js'

interface TenantFeatures {
  hasSlots: boolean
  hasRollout: boolean
  usesServices: boolean
}

const known = new WeakMap<LiveTenant, TenantFeatures>()

/** A `LiveTenant` is replaced when it changes, so this is worked out once for each state. */
export function featuresOf(tenant: LiveTenant): TenantFeatures {
  let features = known.get(tenant)
  if (features) return features
  features = { hasSlots: false, hasRollout: false, usesServices: false }
  for (const [pointId, { plugins, rollout }] of tenant.points) {
    const all = [...plugins, ...(rollout?.plugins ?? [])]
    features.hasSlots ||= all[0]?.manifest.points[pointId]?.kind === 'slot'
    features.hasRollout ||= rollout !== null
    features.usesServices ||= all.some(({ grant }) => grant.some((capability) => capability.startsWith('service:')))
  }
  known.set(tenant, features)
  return features
}

/** Whether a plugin may fill a slot in this request. A preview can put one in any slot. */
export function mayHaveSlots({ preview, tenant }: TenantRequest): boolean {
  return preview !== null || featuresOf(tenant).hasSlots
}
