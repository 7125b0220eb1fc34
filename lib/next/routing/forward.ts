/** Reads and extends a proxy's answer. `NextResponse.next()` and `.rewrite()` keep their meaning in its headers. */
import type { NextRequest } from 'next/server'
import { openRequest, REQUEST_HEADER } from '../../server/open-requests.js'
import { ownUrlOf, PROXY_HEADERS } from '../internals/proxy.js'

const { proceed, rewrite, requestNames, requestPrefix } = PROXY_HEADERS
const LOOPBACK_ADDRESS = /^(127\.|\[::1\])/

/** Where the host's proxy sends the request, without the base path. Undefined when it ends or leaves the application. */
export function destinationOf(
  { nextUrl }: NextRequest,
  answer: Response | undefined,
): { pathname: string; search: string } | undefined {
  if (!answer || answer.headers.has(proceed)) return nextUrl
  const target = answer.headers.get(rewrite)
  if (!target) return undefined
  const { origin, pathname, search } = new URL(target)
  if (origin !== nextUrl.origin || !pathname.startsWith(nextUrl.basePath)) return undefined
  return { pathname: pathname.slice(nextUrl.basePath.length) || '/', search }
}

/**
 * The request's headers as the host's pages will see them. Next replaces all of them as soon as a proxy passes on any,
 * and then copies the headers of the proxy's response over them.
 */
export function headersAfter(request: NextRequest, answer: Response | undefined): Pick<Headers, 'get'> {
  if (!answer) return request.headers
  const { headers } = answer
  const replaced = headers.has(requestNames)
  return {
    get: (name) => headers.get(name) ?? (replaced ? headers.get(requestPrefix + name) : request.headers.get(name)),
  }
}

/**
 * Gives the origin for a rewrite that stays on this server. When Next is bound to a loopback address, it shows the
 * proxy `localhost`, and then takes a rewrite to `localhost` for one to another server. So both the rewrite and the
 * request's own URL are changed to the bound address.
 */
function ownOrigin({ nextUrl, headers }: NextRequest): string {
  const incoming = openRequest(headers)?.response?.req
  const bound = URL.parse((incoming && ownUrlOf(incoming)) ?? '')?.hostname
  if (bound && LOOPBACK_ADDRESS.test(bound) && nextUrl.hostname === 'localhost') nextUrl.hostname = bound
  return nextUrl.origin
}

function setRequestId(request: NextRequest, answer: Headers, id: string): void {
  const names = new Set(answer.get(requestNames)?.split(','))
  if (names.size === 0) {
    for (const [name, value] of request.headers) {
      names.add(name)
      answer.set(requestPrefix + name, value)
    }
  }
  answer.set(requestPrefix + REQUEST_HEADER, id)
  answer.set(requestNames, [...names.add(REQUEST_HEADER)].join(','))
}

/** Lets the request go on as the host's proxy has decided, under the id by which later steps find it. */
export function forward(request: NextRequest, answer: Response | undefined, id: string | null): Response {
  const response = new Response(null, answer ?? { headers: { [proceed]: '1' } })
  const { headers } = response
  if (id && (headers.has(requestNames) || id !== request.headers.get(REQUEST_HEADER)))
    setRequestId(request, headers, id)
  const to = headers.has(rewrite) && destinationOf(request, answer)
  if (to) headers.set(rewrite, ownOrigin(request) + request.nextUrl.basePath + to.pathname + to.search)
  return response
}
