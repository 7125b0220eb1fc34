import type { IncomingMessage } from 'node:http'
import { requestMeta } from './next-server.js'

/** The headers in which `NextResponse.next()` and `NextResponse.rewrite()` tell Next what a proxy has decided. */
export const PROXY_HEADERS = {
  proceed: 'x-middleware-next',
  rewrite: 'x-middleware-rewrite',
  requestNames: 'x-middleware-override-headers',
  requestPrefix: 'x-middleware-request-',
}

/** The URL against which Next judges whether a rewrite stays on this server. */
export function ownUrlOf(request: IncomingMessage): string | undefined {
  return requestMeta(request)?.initURL
}
