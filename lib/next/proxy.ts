import type { NextFetchEvent, NextRequest } from 'next/server'
import { routeRequest } from './routing/route-request.js'

type Answer = Response | null | undefined
// biome-ignore lint/suspicious/noConfusingVoidType: a proxy may end without a return
type HostProxy = (request: NextRequest, event: NextFetchEvent) => Answer | void | Promise<Answer | void>

/**
 * The proxy that sends a tenant's requests to its overrides. The host's own proxy runs first: its redirects and
 * responses stand, its headers and cookies are kept, and after a rewrite the point is matched on the new path.
 */
export function createProxy(
  hostProxy?: HostProxy,
): (request: NextRequest, event: NextFetchEvent) => Answer | Promise<Answer> {
  if (!hostProxy) return (request) => routeRequest(request, undefined)
  return async (request, event) => routeRequest(request, (await hostProxy(request, event)) || undefined)
}
