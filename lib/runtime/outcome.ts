import { StandinError } from '../common/errors.js'
import type { Outcome } from '../sandbox/types.js'
import type { Call } from './call.js'
import { checkRedirect } from './redirect.js'

/** Checks that the call's point allows what the guest ended with. Throws a `StandinError` if it does not. */
export function checkOutcome({ visit, point, plugin, operation, accept }: Call, outcome: Outcome): Outcome {
  if (outcome.type === 'value') accept?.(outcome.value)
  if (outcome.type !== 'redirect' && outcome.type !== 'not-found') return outcome
  const leavesSlot = operation === 'action' && outcome.type === 'redirect'
  if (point.kind !== 'page' && !leavesSlot) {
    const called = outcome.type === 'redirect' ? 'redirect()' : 'notFound()'
    throw new StandinError('output-invalid', `${called} works only in a page, not in the ${point.kind} "${point.id}".`)
  }
  if (outcome.type === 'not-found') return outcome
  return { type: 'redirect', location: checkRedirect(outcome.location, visit, plugin.grant) }
}
