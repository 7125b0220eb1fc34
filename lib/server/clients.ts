import { randomBytes } from 'node:crypto'
import { normalizeHostname } from '../common/hostname.js'
import { watchRequests } from '../common/open-requests.js'
import { isFromThisMachine, type Provenance, provenanceOf, trusting } from './forwarded.js'
import type { Server } from './types.js'

type Client = ReturnType<Server['client']>

export interface Clients {
  client: Server['client']
  close(): void
}

const clientOf = (from: Provenance): Client => ({ ...from, hostname: normalizeHostname(from.host) })

/**
 * Next shows no socket and keeps a client's own `X-Forwarded-*`. So each request is judged here, as Node receives it.
 * The host's other headers are left as they came.
 */
export function watchClients(trustedProxies: string[]): Clients {
  const isTrusted = trusting(trustedProxies)
  // A process may hold several servers.
  const header = `standin-client-${randomBytes(4).toString('hex')}`
  // After a server action, Next fetches from itself with the visitor's headers, forged ones too. The first verdict holds.
  const { read, close } = watchRequests<Client>(header, (request, sender) =>
    sender && isFromThisMachine(request) ? sender : clientOf(provenanceOf(request, isTrusted)),
  )
  return {
    // Of a request that arrived before the watch began, only `Host` is believed.
    client: (headers) =>
      read(headers) ?? clientOf({ address: 'unknown', host: headers.get('host') ?? '', secure: false }),
    close,
  }
}
