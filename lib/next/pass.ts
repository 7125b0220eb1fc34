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

export interface Passes {
  issue(pass: Pass): string
  read(headers: Pick<Headers, 'get'>): Pass | undefined
}

const GENERATION_MS = 30_000

/**
 * Passes stay in memory and only a random id travels in the header, so a client can forge nothing. Each lives for one
 * to two generations; a request that takes longer gets the original.
 */
export function createPasses(): Passes {
  let young = new Map<string | null, Pass>()
  let old = new Map<string | null, Pass>()
  setInterval(() => {
    old = young
    young = new Map()
  }, GENERATION_MS).unref()
  return {
    issue(pass) {
      const id = crypto.randomUUID()
      young.set(id, pass)
      return id
    },
    read(headers) {
      const id = headers.get(PASS_HEADER)
      return young.get(id) ?? old.get(id)
    },
  }
}
