import type { NextFetchEvent, NextRequest } from 'next/server'
import { openRequest } from '../server/open-requests.js'
import { compileMatcher, type Matcher } from './host-matcher.js'
import { routeRequest } from './routing/route-request.js'

type Answer = Response | null | undefined
// biome-ignore lint/suspicious/noConfusingVoidType: a proxy may end without a return
type HostProxy = (request: NextRequest, event: NextFetchEvent) => Answer | void | Promise<Answer | void>

/** On which requests the host's function runs. By default, on all that reach the proxy. */
export interface ProxyOptions {
  /** Only on those that Next would take for this matcher. The entry `/:standin(…)` does not count. */
  matcher?: Matcher
  /** Not on `/standin` and `/api/standin`, which check access themselves, and which a redirect or a rewrite breaks. */
  skipStandinRoutes?: boolean
}

const STANDIN_ROUTE = /^\/(standin(\/|$)|api\/standin\/.)/

/**
 * The proxy that decides what a tenant's request gets. The host's own proxy runs first: its redirects and responses
 * stand, its headers and cookies are kept, and after a rewrite the point is matched on the new path.
 *
 * Any function is accepted, because sign-in libraries give their proxies types of their own, which Next does not check.
 */
export function createProxy(
  hostProxy?: HostProxy | CallableFunction,
  { matcher, skipStandinRoutes }: ProxyOptions = {},
): (request: NextRequest, event: NextFetchEvent) => Answer | Promise<Answer> {
  if (!hostProxy) return (request) => routeRequest(request, undefined)
  const matches = matcher === undefined ? undefined : compileMatcher(matcher)

  function isForHost(request: NextRequest): boolean {
    if (skipStandinRoutes && STANDIN_ROUTE.test(request.nextUrl.pathname)) return false
    return !matches || matches(request, openRequest(request.headers)?.sentHeaders ?? {})
  }
  return async (request, event) =>
    routeRequest(request, (isForHost(request) && (await (hostProxy as HostProxy)(request, event))) || undefined)
}
