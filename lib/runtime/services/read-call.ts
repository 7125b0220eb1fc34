import { StandinError } from '../../common/errors.js'
import { didYouMean } from '../../common/suggest.js'
import type { Service, ServiceMethod } from '../../points/types.js'
import type { HostCalls } from '../../protocol/call.js'
import { faultsOf, parseGuestValue } from '../guest-value.js'

/** A guest's call of a service, with an input that fits the method's schema. */
interface ServiceCall {
  service: Service
  method: ServiceMethod
  input: unknown
}

function refuse(message: string): never {
  throw new StandinError('host-call-failed', message)
}

export function readServiceCall(services: Service[], args: HostCalls['service']['args']): ServiceCall {
  const service = services.find(({ name }) => name === args.service)
  if (!service) refuse(`This site no longer has the service "${args.service}".`)
  const method = Object.hasOwn(service.methods, args.method) ? service.methods[args.method] : undefined
  if (!method) {
    const hint = didYouMean(args.method, Object.keys(service.methods))
    refuse(`The service "${service.name}" has no method ${JSON.stringify(args.method)}.${hint}`)
  }
  const input = parseGuestValue(method.input, args.input)
  if (!input.success) refuse(`${service.name}.${args.method} was given a bad input: ${faultsOf(input.error)}.`)
  return { service, method, input: input.data }
}
