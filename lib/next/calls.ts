import { isStandinError, StandinError } from '../common/errors.js'
import type { EventPoint, RulePoint, Tenant } from '../points/types.js'
import type { Visit } from '../runtime/types.js'
import { standin } from './standin.js'
import { currentRequest, plainTenant, requestSeenByHost, visitOf } from './visit.js'

interface CallOptions {
  /** A tenant's slug, for a call outside that tenant's request: in a webhook or a job, say. */
  tenant?: string
}

/** The tenant of this request, or null on any other hostname. It makes a page dynamic. */
export async function currentTenant(): Promise<Tenant | null> {
  const open = await requestSeenByHost()
  return open && plainTenant(open.tenant)
}

async function visitFor({ tenant: slug }: CallOptions): Promise<Visit | null> {
  if (slug === undefined) {
    const open = await currentRequest()
    return open && visitOf(open)
  }
  const tenant = standin().server.lookup.bySlug(slug)
  if (!tenant) throw new StandinError('not-found', `There is no tenant "${slug}".`)
  return { tenant, visitorKey: null, preview: null, user: null, request: null, address: '' }
}

/** A tenant's rules must never be passed by unnoticed, so a call that has no tenant is an error. */
async function requireVisit(point: { id: string }, options: CallOptions): Promise<Visit> {
  const visit = await visitFor(options)
  if (visit) return visit
  throw new StandinError('unknown-host', `"${point.id}" was called in a request of no tenant. Pass { tenant: slug }.`)
}

/** The results of the built-in rule and of the tenant's, in order. Throws `rule-blocked` when a blocking rule fails. */
export async function runRules<Data, Result>(
  point: RulePoint<Data, Result>,
  data: NoInfer<Data>,
  options: CallOptions = {},
): Promise<Result[]> {
  return standin().server.runtime.runRules(await requireVisit(point, options), point, data)
}

/** Gives each rule the result of the one before, and returns the last. */
export async function runChain<Data>(
  point: RulePoint<Data, Data>,
  data: NoInfer<Data>,
  options: CallOptions = {},
): Promise<Data> {
  return standin().server.runtime.runChain(await requireVisit(point, options), point, data)
}

/** Resolves once the deliveries are stored, and never waits for a listener. A store that refuses them is logged. */
export async function emit<Data>(
  point: EventPoint<Data>,
  data: NoInfer<Data>,
  options: CallOptions = {},
): Promise<void> {
  const visit = await visitFor(options)
  if (!visit) return
  const { runtime, log } = standin().server
  await runtime.emit(visit, point, data).catch((error) => {
    if (isStandinError(error, 'data-invalid')) throw error
    log.error({ err: error, point: point.id, tenant: visit.tenant.slug }, 'An event could not be stored')
  })
}
