import { normalizeHostname } from '../common/hostname.js'
import { isFromThisMachine, type Provenance, provenanceOf, trusting } from './forwarded.js'
import { type OpenRequest, openRequest } from './open-requests.js'
import type { Server } from './types.js'
import { watchRequests } from './watch-requests.js'

type Client = ReturnType<Server['client']>

const clientOf = (from: Provenance): Client => ({ ...from, hostname: normalizeHostname(from.host) })

/**
 * Returns a function that tells where a request came from. It judges the request as Node received it, because Next
 * shows no socket and keeps a client's own `X-Forwarded-*` headers.
 */
export function watchClients(trustedProxies: string[]): Server['client'] {
  watchRequests()
  const isTrusted = trusting(trustedProxies)
  const verdicts = new WeakMap<OpenRequest, Client | undefined>()

  function judge(request: OpenRequest): Client | undefined {
    const { socket, sender, sentHeaders } = request
    if (!socket) return undefined
    // After a server action, Next fetches from itself with the visitor's headers, including forged ones. Such a request
    // is judged as the visitor's own request was.
    if (sender?.socket && isFromThisMachine(socket)) return judge(sender)
    if (!verdicts.has(request)) verdicts.set(request, clientOf(provenanceOf(socket, sentHeaders, isTrusted)))
    return verdicts.get(request)
  }

  return (headers) => {
    const request = openRequest(headers)
    // Of a request that arrived before the watch began, only `Host` is believed.
    return (
      (request && judge(request)) ?? clientOf({ address: 'unknown', host: headers.get('host') ?? '', secure: false })
    )
  }
}
