import { isStandinError, StandinError } from '../common/errors.js'
import { limitError } from '../common/limits.js'
import { requireCapability } from '../inspect/capabilities.js'
import { capabilityFor, type HostCall, parseHostCall } from '../inspect/host-calls.js'
import type { StorageCall } from '../inspect/memory-storage.js'
import type { Service, Tenant } from '../points/types.js'
import type { FetchRequest, FetchResponse, HostCalls } from '../protocol/call.js'
import { tenantForHost } from '../records/live.js'
import { isStoreBusyOrDown } from '../store/errors.js'
import { type Call, type CallResult, mayWrite } from './call.js'
import { type NewDelivery, pluginEventDeliveries } from './events/queue.js'
import { guardedFetch } from './fetch/fetch.js'
import { readServiceCall } from './services/read-call.js'
import { ServiceScope } from './services/scope.js'
import { StorageSession } from './storage/session.js'
import { type Space, spaceOf } from './storage/space.js'
import type { Parts } from './types.js'

/** Answers the host calls of one run of a guest. The tenant, the user and the grant never come from the guest. */
export class HostSession {
  storage: StorageSession | undefined
  /** The events that the guest has emitted. They are stored when the unit of work commits. */
  readonly emitted: NewDelivery[] = []
  /** Set after a fetch or a service call. Something outside may have changed, so the run must not be repeated. */
  hadEffect = false
  letDownBy: CallResult['letDownBy']

  readonly #parts: Parts
  readonly #call: Call
  readonly #application: ServiceScope
  readonly #beforeStorage: ((space: Space) => Promise<void>) | undefined
  readonly #ended = new AbortController()
  #ownScope: ServiceScope | undefined
  #fetches = 0
  /** When each storage call that is still unanswered began. */
  readonly #waits = new Set<{ since: number }>()

  constructor(parts: Parts, call: Call, application: ServiceScope, beforeStorage?: (space: Space) => Promise<void>) {
    this.#parts = parts
    this.#call = call
    this.#application = application
    this.#beforeStorage = beforeStorage
  }

  /** Rejects only with a `StandinError` that the guest may read. */
  async answer(name: string, args: unknown): Promise<unknown> {
    const { visit, plugin } = this.#call
    try {
      this.#ended.signal.throwIfAborted()
      const call = parseHostCall(name, args, visit.tenant.limits)
      // Samples give nothing away, so a preview needs no admin's grant for them.
      const sampled = plugin.side === 'preview' && call.name === 'service'
      requireCapability(sampled ? plugin.manifest.capabilities : plugin.grant, capabilityFor(call))
      return await this.#dispatch(call)
    } catch (error) {
      throw isStandinError(error) ? error : this.#hide(error, name)
    }
  }

  /** Resolves when the services that only this run used are disposed. */
  async end(): Promise<void> {
    // A store that hangs gives no error, and the guest just runs out of time. A long wait is blamed on the store.
    const [longest] = this.#waits
    if (longest && performance.now() - longest.since > this.#call.visit.tenant.limits.wallMs / 2)
      this.letDownBy = 'store'
    this.#ended.abort(new StandinError('host-call-failed', 'The call has ended.'))
    await this.#ownScope?.end()
  }

  #dispatch(call: HostCall): unknown {
    if (call.name === 'service') return this.#callService(call.args)
    if (call.name === 'fetch') return this.#fetch(call.args)
    return call.name === 'emit' ? this.#emit(call.args) : this.#useStorage(call)
  }

  #hide(err: unknown, what: string): StandinError {
    const { visit, plugin } = this.#call
    // This is logged once for each run, or a plugin could flood the server's log.
    if (!this.letDownBy && !this.#ended.signal.aborted) {
      this.letDownBy = 'host'
      this.#parts.log.error({ err, tenant: visit.tenant.slug, plugin: plugin.name, what }, 'A host call failed')
    }
    return new StandinError('host-call-failed', `${what} failed in the host. The server's own log has the reason.`)
  }

  async #useStorage(call: StorageCall): Promise<unknown> {
    const { visit, plugin } = this.#call
    const space = spaceOf(visit, plugin)
    this.storage ??= new StorageSession(
      this.#parts.store.of(space.tenantId).db,
      space,
      mayWrite(this.#call),
      this.#ended.signal,
    )
    const wait = { since: performance.now() }
    this.#waits.add(wait)
    try {
      if (this.#beforeStorage) await this.#beforeStorage(space)
      return await this.storage.answer(call)
    } catch (error) {
      if (isStoreBusyOrDown(error)) this.letDownBy = 'store'
      throw error
    } finally {
      this.#waits.delete(wait)
    }
  }

  async #callService(args: HostCalls['service']['args']): Promise<unknown> {
    const { visit, plugin } = this.#call
    const { service, method, input } = readServiceCall(this.#parts.config().services ?? [], args)
    try {
      if (plugin.side === 'preview') return method.output.parse(method.sample(input)) ?? null
      this.hadEffect = true
      const tenant = tenantForHost(visit.tenant)
      const instance = await (service.lifetime === 'application'
        ? this.#application.instanceOf(service, null)
        : this.#requestInstance(service, tenant))
      this.#ended.signal.throwIfAborted()
      return method.output.parse(await method.run(input, { instance, tenant, user: visit.user })) ?? null
    } catch (error) {
      throw this.#hide(error, `${service.name}.${args.method}`)
    }
  }

  /** A visitor who leaves ends the request's scope at any moment. The call then goes on with a scope of its own. */
  async #requestInstance(service: Service, tenant: Tenant): Promise<unknown> {
    const scope = this.#requestScope()
    try {
      return await scope.instanceOf(service, tenant)
    } catch (error) {
      if (!scope.hasEnded || this.#ended.signal.aborted) throw error
      return this.#requestScope().instanceOf(service, tenant)
    }
  }

  #requestScope(): ServiceScope {
    const { scope } = this.#call.visit
    if (scope instanceof ServiceScope && !scope.hasEnded) return scope
    this.#ownScope ??= new ServiceScope(this.#parts.log)
    return this.#ownScope
  }

  #fetch(request: FetchRequest): Promise<FetchResponse> {
    const { visit, plugin } = this.#call
    const { limits } = visit.tenant
    if (++this.#fetches > limits.fetches) throw limitError('fetches', limits.fetches, 'The plugin fetched too often')
    this.hadEffect = true
    return guardedFetch(request, {
      tenantId: visit.tenant.id,
      grant: plugin.grant,
      limits,
      network: this.#parts.network,
      allowedPrivateAddresses: this.#parts.config().allowedPrivateAddresses ?? [],
      signal: this.#ended.signal,
    })
  }

  #emit({ name, data }: HostCalls['emit']['args']): null {
    if (!mayWrite(this.#call))
      throw new StandinError('host-call-failed', 'Only an action or an event listener may emit.')
    this.emitted.push(...pluginEventDeliveries(this.#call, name, data, this.#parts.now()))
    return null
  }
}
