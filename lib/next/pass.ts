import { randomUUID } from 'node:crypto'
import { subscribe } from 'node:diagnostics_channel'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { LivePlugin } from '../catalog/live.js'
import type { RouteParams } from '../points/types.js'
import type { Audience } from '../runtime/types.js'
import type { GuestInput } from '../sandbox/protocol.js'

export const PASS_HEADER = 'x-standin-pass'

/** How a plain POST ended, for the render that follows it. */
export type Posted = Pick<GuestInput, 'result' | 'refusal'> & { notice?: string; notFound?: true }

/** What the proxy decided about a request. Later steps keep to it, so a request ends on the versions it began with. */
export interface Pass extends Audience {
  /** The public path, without the base path. */
  path: string
  search: string
  /** Set when the request was rewritten. */
  page?: { pointId: string; params: RouteParams; plugin: LivePlugin | undefined }
  /** A plain POST on its way to the route handler: the URL to render afterwards. */
  postedTo?: string
  posted?: Posted
}

type RequestHeaders = Pick<Headers, 'get'>

export interface Passes {
  read(headers: RequestHeaders): Pass | undefined
  /** Gives an id if the request has none yet, which the caller must then put in its header. */
  issue(headers: RequestHeaders, pass: Pass): string | undefined
  /** A request that this process sends to itself with these headers will start with this pass. */
  handOver(headers: RequestHeaders, pass: Pass): void
}

interface Entry {
  pass?: Pass
  next?: Pass
}

/** For the few requests that Next accepted before Standin started, whose end cannot be seen. */
const UNWATCHED_MS = 5 * 60_000

/**
 * Passes stay in memory. As Node receives a request, its header is overwritten with a random id, so a client can forge
 * nothing; when the response ends, its pass is dropped.
 */
export function createPasses(): Passes {
  const open = new Map<unknown, Entry>()
  const entryOf = (headers: RequestHeaders): Entry | undefined => open.get(headers.get(PASS_HEADER))

  subscribe('http.server.request.start', (message) => {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse }
    const id = randomUUID()
    open.set(id, { pass: open.get(request.headers[PASS_HEADER])?.next })
    request.headers[PASS_HEADER] = id
    response.on('close', () => open.delete(id))
  })

  return {
    read: (headers) => entryOf(headers)?.pass,
    issue(headers, pass) {
      const entry = entryOf(headers)
      if (entry) {
        entry.pass = pass
        return undefined
      }
      const id = randomUUID()
      open.set(id, { pass })
      setTimeout(() => open.delete(id), UNWATCHED_MS).unref()
      return id
    },
    handOver(headers, pass) {
      const entry = entryOf(headers)
      if (entry) entry.next = pass
    },
  }
}
