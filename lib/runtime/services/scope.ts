import { StandinError } from '../../common/errors.js'
import type { Logger } from '../../common/logger.js'
import type { Service, Tenant } from '../../points/types.js'
import type { RequestScope } from '../types.js'

interface Held {
  service: Service
  instance: Promise<unknown>
}

/** Holds the instances of services, from their first use until the request or the application ends. */
export class ServiceScope implements RequestScope {
  readonly #log: Logger
  #held: Map<string, Held> | undefined
  #ended = false

  constructor(log: Logger) {
    this.#log = log
  }

  get hasEnded(): boolean {
    return this.#ended
  }

  async instanceOf(service: Service, tenant: Tenant | null): Promise<unknown> {
    this.#checkOpen()
    const instance = await this.#hold(service, tenant).instance
    this.#checkOpen()
    return instance
  }

  /** Never rejects. An instance that is still being made is disposed as soon as it exists. */
  async end(): Promise<void> {
    this.#ended = true
    const held = this.#held
    this.#held = undefined
    if (held) await Promise.all([...held.values()].map((entry) => this.#dispose(entry)))
  }

  #checkOpen(): void {
    if (this.#ended) throw new StandinError('host-call-failed', 'The request has ended, and its services with it.')
  }

  #hold(service: Service, tenant: Tenant | null): Held {
    this.#held ??= new Map()
    const key = `${service.name}/${tenant?.id}`
    const known = this.#held.get(key)
    if (known?.service === service) return known
    // Under `next dev` a service is declared anew at each change.
    if (known) void this.#dispose(known)
    const held = { service, instance: (async () => service.create?.({ tenant }))() }
    this.#held.set(key, held)
    held.instance.catch(() => {
      if (this.#held?.get(key) === held) this.#held.delete(key)
    })
    return held
  }

  async #dispose({ service, instance }: Held): Promise<void> {
    const [made] = await Promise.allSettled([instance])
    try {
      if (made.status === 'fulfilled') await service.dispose?.(made.value)
    } catch (err) {
      this.#log.error({ err, service: service.name }, 'A service could not be disposed')
    }
  }
}
