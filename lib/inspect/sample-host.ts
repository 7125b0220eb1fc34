import { StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import { didYouMean } from '../common/suggest.js'
import { quote } from '../compiler/diagnostics.js'
import type { FetchRequest, FetchResponse, HostCalls, Operation } from '../protocol/call.js'
import { requireCapability } from './capabilities.js'
import { capabilityFor, parseHostCall } from './host-calls.js'
import { MemoryStorage } from './memory-storage.js'
import { hostSchemaFault } from './schema.js'
import type { Upload } from './types.js'

interface SampleHostOptions extends Pick<Upload, 'site' | 'limits'> {
  /** What the plugin declares. All of it counts as granted. */
  capabilities: string[]
  /** It checks the capability itself, with `requireCapability`. */
  fetch(request: FetchRequest, capability: string): Promise<FetchResponse>
  /** Answers in place of the samples. */
  services?: Record<string, Record<string, (input: never) => Json | Promise<Json>>>
}

/** Answers host calls by the server's rules, with no effect outside itself: for trials and for authors' tests. */
export class SampleHost {
  readonly emitted: HostCalls['emit']['args'][] = []
  readonly #storage = new MemoryStorage()
  readonly #options: SampleHostOptions

  constructor(options: SampleHostOptions) {
    this.#options = options
  }

  async answer(operation: Operation, name: string, args: unknown): Promise<unknown> {
    const call = parseHostCall(name, args, this.#options.limits)
    if (call.name === 'fetch') return this.#options.fetch(call.args, capabilityFor(call))
    requireCapability(this.#options.capabilities, capabilityFor(call))
    if (call.name === 'service') return this.#callService(call.args)
    const isRead = call.name === 'storage.get' || call.name === 'storage.list'
    if (!isRead && operation !== 'action' && operation !== 'on') {
      throw new StandinError('host-call-failed', `Only an action or an event listener may use ${call.name}.`)
    }
    if (call.name !== 'emit') return this.#storage.answer(call)
    this.emitted.push(call.args)
    return null
  }

  /** Returns a function that undoes all that is stored or emitted from now on. */
  checkpoint(): () => void {
    const undoWrites = this.#storage.checkpoint()
    const count = this.emitted.length
    return () => {
      undoWrites()
      this.emitted.length = count
    }
  }

  #callService({ service, method, input }: HostCalls['service']['args']): Json | Promise<Json> {
    const methods = this.#options.site.services.find(({ name }) => name === service)?.methods ?? []
    const found = methods.find(({ name }) => name === method)
    if (!found) {
      const names = methods.map(({ name }) => name)
      const message = `The service ${quote(service)} has no method ${quote(method)}.${didYouMean(method, names)}`
      throw new StandinError('host-call-failed', message)
    }
    // A guest's `undefined` arrives as null.
    const fault = input === null ? undefined : hostSchemaFault(found.inputSchema, input)
    if (fault) throw new StandinError('host-call-failed', `${service}.${method} was given ${quote(input)}. ${fault}`)
    const answer = this.#options.services?.[service]?.[method]
    return answer ? answer(input as never) : found.sample
  }
}
