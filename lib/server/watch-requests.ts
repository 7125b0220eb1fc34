import { randomUUID } from 'node:crypto'
import { subscribe } from 'node:diagnostics_channel'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { openRequests, REQUEST_HEADER } from './open-requests.js'

// Node and Next's bundles each have their own copy of this module.
const WATCHING = Symbol.for('standin.watches-requests')

interface Exchange {
  request: IncomingMessage
  response: ServerResponse
  socket: IncomingMessage['socket']
}

/**
 * Starts keeping an `OpenRequest` for every HTTP request of this process. Later calls do nothing.
 *
 * It puts no listener on a response, because Next already has eight `close` listeners on a server action's, and Node
 * warns of a leak at eleven. A request is forgotten when its response has finished, or else when its connection closes.
 */
export function watchRequests(): void {
  if (WATCHING in globalThis) return
  Object.assign(globalThis, { [WATCHING]: true })
  const open = openRequests()
  const idsBySocket = new WeakMap<Exchange['socket'], Map<ServerResponse, string>>()

  function watchSocket(socket: Exchange['socket']): Map<ServerResponse, string> {
    const ids = new Map<ServerResponse, string>()
    idsBySocket.set(socket, ids)
    socket.once('close', () => {
      for (const id of ids.values()) open.delete(id)
    })
    // Node forgets the peer of a closed socket, unless it has been asked for it before.
    void socket.remoteAddress
    return ids
  }

  subscribe('http.server.request.start', (message) => {
    const { request, response, socket } = message as Exchange
    const { headers } = request
    const id = randomUUID()
    const sender = open.get(headers[REQUEST_HEADER])
    open.set(id, { sentHeaders: { ...headers }, socket, response, sender, visitorKey: null, preview: null })
    headers[REQUEST_HEADER] = id
    const ids = idsBySocket.get(socket) ?? watchSocket(socket)
    ids.set(response, id)
  })

  subscribe('http.server.response.finish', (message) => {
    const { response, socket } = message as Exchange
    const ids = idsBySocket.get(socket)
    open.delete(ids?.get(response))
    ids?.delete(response)
  })
}
