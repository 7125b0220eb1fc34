/** Reads and extends a proxy's answer. `NextResponse.next()` and `.rewrite()` keep their meaning in these headers. */
import type { NextRequest } from 'next/server'
import { PASS_HEADER } from '../pass.js'

const CONTINUE = 'x-middleware-next'
const REWRITE = 'x-middleware-rewrite'
const REQUEST_HEADER_NAMES = 'x-middleware-override-headers'
const REQUEST_HEADER = 'x-middleware-request-'

const LOOPBACK_ADDRESS = /^(127\.|\[::1\])/

/** Where the host's proxy sends the request, without the base path. Undefined when it ends or leaves the application. */
export function destinationOf(
  { nextUrl }: NextRequest,
  answer: Response | undefined,
): { pathname: string; search: string } | undefined {
  if (!answer || answer.headers.has(CONTINUE)) return nextUrl
  const rewrite = answer.headers.get(REWRITE)
  if (!rewrite) return undefined
  const { origin, pathname, search } = new URL(rewrite)
  if (origin !== nextUrl.origin || !pathname.startsWith(nextUrl.basePath)) return undefined
  return { pathname: pathname.slice(nextUrl.basePath.length) || '/', search }
}

/**
 * Bound to a loopback address, Next shows the proxy `localhost`, and then takes a rewrite to `localhost` for one to
 * another server. It leaves a rewrite to the real address alone once the request names that address too.
 */
function ownOrigin({ nextUrl }: NextRequest): string {
  const bound = process.env.__NEXT_PRIVATE_ORIGIN?.replace(/^\w+:\/\/|:\d+$/g, '')
  if (bound && LOOPBACK_ADDRESS.test(bound) && nextUrl.hostname === 'localhost') nextUrl.hostname = bound
  return nextUrl.origin
}

/** Next replaces all of the request's headers as soon as a proxy sets one. */
function setPassHeader(request: NextRequest, answer: Headers, passId: string): void {
  const names = new Set(answer.get(REQUEST_HEADER_NAMES)?.split(','))
  if (names.size === 0) {
    for (const [name, value] of request.headers) {
      names.add(name)
      answer.set(REQUEST_HEADER + name, value)
    }
  }
  answer.set(REQUEST_HEADER + PASS_HEADER, passId)
  answer.set(REQUEST_HEADER_NAMES, [...names.add(PASS_HEADER)].join(','))
}

/** Lets the request go on with its pass, to the path `to` if there is one. `passId` is given when it is new. */
export function forward(
  request: NextRequest,
  answer: Response | undefined,
  { passId, to }: { passId?: string; to?: string },
): Response {
  const response = new Response(null, answer)
  const { headers } = response
  const id = passId ?? (headers.has(REQUEST_HEADER_NAMES) && request.headers.get(PASS_HEADER))
  if (id) setPassHeader(request, headers, id)

  const destination = destinationOf(request, answer)
  const path = to ?? (headers.has(REWRITE) && destination?.pathname)
  if (path) {
    headers.delete(CONTINUE)
    headers.set(REWRITE, ownOrigin(request) + request.nextUrl.basePath + path + (destination?.search ?? ''))
  } else if (!answer) {
    headers.set(CONTINUE, '1')
  }
  return response
}
