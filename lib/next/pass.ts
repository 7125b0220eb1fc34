import { watchRequests } from '../common/open-requests.js'
import type { RouteParams } from '../points/types.js'
import type { GuestInput } from '../protocol/call.js'
import type { LivePlugin } from '../records/live.js'
import type { Audience } from '../runtime/types.js'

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
  issue(request: Pick<Request, 'headers' | 'signal'>, pass: Pass): string | undefined
  /** A request that this process sends to itself with these headers will start with this pass. */
  handOver(headers: RequestHeaders, pass: Pass): void
}

/** How long the pass lasts of a request that Next accepted before Standin had started. */
const UNWATCHED_MS = 5 * 60_000

export function createPasses(): Passes {
  const requests = watchRequests<{ pass?: Pass; next?: Pass }>(PASS_HEADER, (_request, sender) => ({
    pass: sender?.next,
  }))
  return {
    read: (headers) => requests.read(headers)?.pass,
    issue(request, pass) {
      const note = requests.read(request.headers)
      if (note) note.pass = pass
      // A request that was given up has lost its note too, and needs no other.
      return note || request.signal.aborted ? undefined : requests.add({ pass }, UNWATCHED_MS)
    },
    handOver(headers, pass) {
      const note = requests.read(headers)
      if (note) note.next = pass
    },
  }
}
