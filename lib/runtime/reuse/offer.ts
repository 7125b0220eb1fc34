import { visitorInputs } from '../../sandbox/taken.js'
import type { Call, CallResult, Validity } from '../call.js'
import type { Monitor } from '../health/monitor.js'
import type { Reuse } from '../types.js'
import { visitWithoutRequest } from '../visit.js'
import type { Renders } from './renders.js'

const NO_DATA = (): undefined => undefined

/**
 * Describes a reusable render to a caller that keeps what it made of it, such as a whole page. The caller may keep the
 * result for long, so it refers to nothing of the visitor.
 */
export function offerReuse(
  renders: Renders,
  monitor: Monitor,
  { visit: { tenant }, point, plugin }: Call,
  { logs }: CallResult,
  validity: Validity,
): Reuse {
  const names = visitorInputs(validity.taken)
  const isAvailable = (): boolean => monitor.isAvailable(plugin, point.id)
  return {
    took: {
      data: names.includes('data'),
      user: names.includes('user'),
      request: names.filter((name) => name !== 'data' && name !== 'user'),
      storage: validity.watch !== undefined,
    },
    expiresAt: validity.expiresAt,
    isCurrent: () => isAvailable() && renders.isCurrent(validity),
    confirm: async () => isAvailable() && renders.confirm(validity),
    countRequest(address = '') {
      const visit = visitWithoutRequest(tenant, address)
      renders.reused++
      const call: Call = { visit, point, plugin, operation: 'render', data: NO_DATA }
      monitor.record(call, { outcome: { type: 'value', value: null }, logs }, 0)
    },
  }
}
