import { randomUUID } from 'node:crypto'
import { subscribe } from 'node:diagnostics_channel'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { openRequests, REQUEST_HEADER } from './open-requests.js'

// Node and Next's bundles each have their own copy of this module.
const WATCHING = Symbol.for('standin.watches-requests')

/** Starts keeping an `OpenRequest` for every HTTP request of this process. Later calls do nothing. */
export function watchRequests(): void {
  if (WATCHING in globalThis) return
  Object.assign(globalThis, { [WATCHING]: true })
  const open = openRequests()
  subscribe('http.server.request.start', (message) => {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse }
    const { headers, socket } = request
    const id = randomUUID()
    const sender = open.get(headers[REQUEST_HEADER])
    open.set(id, { sentHeaders: { ...headers }, socket, response, sender, visitorKey: null, preview: null })
    headers[REQUEST_HEADER] = id
    // Node forgets the peer of a closed socket, unless it has been asked for it before.
    void socket.remoteAddress
    response.on('close', () => open.delete(id))
  })
}
