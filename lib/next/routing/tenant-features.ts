import type { LiveTenant } from '../../records/live.js'

interface Traits {
  hasSlots: boolean
  hasRollout: boolean
  usesServices: boolean
}

const known = new WeakMap<LiveTenant, Traits>()

/** A `LiveTenant` is replaced when it changes, so this is worked out once for each state. */
export function traitsOf(tenant: LiveTenant): Traits {
  let traits = known.get(tenant)
  if (traits) return traits
  traits = { hasSlots: false, hasRollout: false, usesServices: false }
  for (const [pointId, { plugins, rollout }] of tenant.points) {
    const all = [...plugins, ...(rollout?.plugins ?? [])]
    traits.hasSlots ||= all[0]?.manifest.points[pointId]?.kind === 'slot'
    traits.hasRollout ||= rollout !== null
    traits.usesServices ||= all.some(({ grant }) => grant.some((capability) => capability.startsWith('service:')))
  }
  known.set(tenant, traits)
  return traits
}
