import { createHmac, generateKeySync, randomBytes } from 'node:crypto'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import type { IncomingMessage } from 'node:http'
import { normalizeHostname } from '../common/hostname.js'
import { isFromThisMachine, type Provenance, provenanceOf, trusting } from './forwarded.js'
import type { Server } from './types.js'

const CHANNEL = 'http.server.request.start'
const SIGNATURE_LENGTH = 43

interface Clients {
  client: Server['client']
  close(): void
}

/**
 * Next shows no socket and keeps a client's own `X-Forwarded-*`. So each request is judged here, as Node receives it,
 * and stamped with the result in a signed header. The host's other headers are left as they came.
 */
export function watchClients(trustedProxies: string[]): Clients {
  const isTrusted = trusting(trustedProxies)
  const key = generateKeySync('hmac', { length: 256 })
  // A process may hold several servers.
  const header = `standin-client-${randomBytes(4).toString('hex')}`

  const signed = (text: string): string => createHmac('sha256', key).update(text).digest('base64url') + text

  function read(stamp: unknown): Provenance | undefined {
    if (typeof stamp !== 'string') return undefined
    const text = stamp.slice(SIGNATURE_LENGTH)
    return signed(text) === stamp ? JSON.parse(text) : undefined
  }

  function stamp(message: unknown): void {
    const { request } = message as { request: IncomingMessage }
    // After a server action, Next fetches from itself with the visitor's headers, forged ones too. The first stamp holds.
    if (read(request.headers[header]) && isFromThisMachine(request)) return
    request.headers[header] = signed(JSON.stringify(provenanceOf(request, isTrusted)))
  }

  subscribe(CHANNEL, stamp)
  return {
    client(headers) {
      // A request that arrived before the subscription has no stamp, and only its `Host` is believed.
      const from = read(headers.get(header)) ?? { address: 'unknown', host: headers.get('host') ?? '', secure: false }
      return { ...from, hostname: normalizeHostname(from.host) }
    },
    close: () => void unsubscribe(CHANNEL, stamp),
  }
}
