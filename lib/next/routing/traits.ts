import type { LiveTenant } from '../../catalog/live.js'

interface Traits {
  hasSlots: boolean
  hasRollout: boolean
  usesServices: boolean
  /** A slot or a rule may run anywhere, and must then be told of the request. */
  needsRequest: boolean
}

const known = new WeakMap<LiveTenant, Traits>()

/** A `LiveTenant` is replaced when it changes, so this is worked out once for each state. */
export function traitsOf(tenant: LiveTenant): Traits {
  let traits = known.get(tenant)
  if (traits) return traits
  traits = { hasSlots: false, hasRollout: false, usesServices: false, needsRequest: false }
  for (const [pointId, { plugins, rollout }] of tenant.points) {
    const all = [...plugins, ...(rollout?.plugins ?? [])]
    const kind = all[0]?.manifest.points[pointId]?.kind
    traits.hasSlots ||= kind === 'slot'
    traits.hasRollout ||= rollout !== null
    traits.usesServices ||= all.some(({ grant }) => grant.some((capability) => capability.startsWith('service:')))
    traits.needsRequest ||= kind === 'slot' || kind === 'rule'
  }
  known.set(tenant, traits)
  return traits
}
