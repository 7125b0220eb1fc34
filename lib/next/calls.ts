import { type ErrorCode, isStandinError, StandinError } from '../common/errors.js'
import type { EventPoint, RulePoint, Tenant, TenantRef } from '../points/types.js'
import { tenantForHost } from '../records/live.js'
import type { Visit } from '../runtime/types.js'
import { visitWithoutRequest } from '../runtime/visit.js'
import type { TenantRequest } from '../server/open-requests.js'
import type { Claim } from '../server/outage.js'
import { addPart } from './kept/parts.js'
import { refuseForOutage } from './outage.js'
import { standin } from './standin.js'
import { tenantByClue } from './tenant.js'
import { anyRequest, requestSeenByHost, visitOf } from './visit.js'

interface CallOptions {
  /** A slug or `{ externalId }`, for a call outside that tenant's request: in a webhook or a job, say. */
  tenant?: TenantRef
}

/** `code` says why an event was not stored: `unknown-host` in a request of no tenant, else the store's or a limit's. */
type Emitted = { stored: true } | { stored: false; code: ErrorCode }

/**
 * The tenant of this request, or null on any other hostname. It makes a page dynamic. Throws `store-unavailable` when the
 * server has started without its database and cannot tell.
 */
export async function currentTenant(): Promise<Tenant | null> {
  const { tenant, claim } = (await requestSeenByHost()) ?? {}
  const known = claim ? (claim.remembered ?? (await refuseForOutage())) : tenant
  return known ? tenantForHost(known) : null
}

/** Finds whom a call is for: a tenant's visit, or during an outage a claim. A request of no tenant has neither. */
async function callerOf({ tenant: ref }: CallOptions): Promise<{ visit?: Visit; claim?: Claim }> {
  if (ref === undefined) {
    const open = await anyRequest()
    // The page must not be kept, because a rule sees the visitor and an event must be emitted at each request.
    if (open) addPart(open)
    return open?.tenant ? { visit: await visitOf(open as TenantRequest) } : { claim: open?.claim }
  }
  const { tenant, claim } = tenantByClue(standin().server, { ref })
  if (tenant) return { visit: visitWithoutRequest(tenant) }
  if (claim) return { claim }
  const named = typeof ref === 'string' ? `"${ref}"` : `with the external id "${ref.externalId}"`
  throw new StandinError('not-found', `There is no tenant ${named}.`)
}

/** Runs only the built-in rule, while the store is down. It throws unless the tenant's rules may be skipped. */
async function runWithoutStore<Data, Result>(
  point: RulePoint<Data, Result>,
  data: Data,
  claim: Claim | undefined,
): Promise<Result[]> {
  // A tenant's rules must never be skipped unnoticed, so a call that has no tenant is an error.
  if (!claim) {
    throw new StandinError('unknown-host', `"${point.id}" was called in a request of no tenant. Pass { tenant: slug }.`)
  }
  // A result that Next keeps would outlast the outage.
  const results = standin().isBeingCached() ? undefined : await claim.skipRules(point, data)
  return results ?? refuseForOutage()
}

/** The results of the built-in rule and of the tenant's, in order. Throws `rule-blocked` when a blocking rule fails. */
export async function runRules<Data, Result>(
  point: RulePoint<Data, Result>,
  data: NoInfer<Data>,
  options: CallOptions = {},
): Promise<Result[]> {
  const { visit, claim } = await callerOf(options)
  return visit ? standin().server.runtime.runRules(visit, point, data) : runWithoutStore(point, data, claim)
}

/** Gives each rule the result of the one before, and returns the last. */
export async function runChain<Data>(
  point: RulePoint<Data, Data>,
  data: NoInfer<Data>,
  options: CallOptions = {},
): Promise<Data> {
  const { visit, claim } = await callerOf(options)
  if (visit) return standin().server.runtime.runChain(visit, point, data)
  const [result = data] = await runWithoutStore(point, data, claim)
  return result
}

async function storeEvent<Data>(point: EventPoint<Data>, data: Data, options: CallOptions): Promise<Emitted> {
  const { visit, claim } = await callerOf(options)
  if (!visit && !claim) return { stored: false, code: 'unknown-host' }
  const { server } = standin()
  try {
    await (visit ? server.runtime.emit(visit, point, data) : claim?.loseEvent(point, data))
    return { stored: true }
  } catch (error) {
    if (isStandinError(error, 'data-invalid')) throw error
    server.log.error({ err: error, point: point.id, tenant: visit?.tenant.slug }, 'An event could not be stored')
    return { stored: false, code: isStandinError(error) ? error.code : 'internal' }
  }
}

/**
 * Stores a delivery for each listener, and never waits for one. An event that cannot be stored is lost, which the result
 * says, and so do the server's log, the metrics and the tenant's console. The result is also `void`, so that a function
 * which returns `Promise<void>` can return this call.
 */
export function emit<Data>(
  point: EventPoint<Data>,
  data: NoInfer<Data>,
  options: CallOptions = {},
  // biome-ignore lint/suspicious/noConfusingVoidType: see above
): Promise<Emitted & void> {
  return storeEvent(point, data, options) as never
}
