import type { NextRequest } from 'next/server'
import { hostConfig } from './host-config.js'
import { handlePost } from './post/handle-post.js'
import { previewRevision } from './preview-revision.js'
import { standin } from './standin.js'
import { currentArrival } from './visit.js'

/** The route handler behind `/standin` and `/api/standin`: the console, the API, assets and plugins' POSTs. */
export async function handle(request: NextRequest): Promise<Response> {
  const config = await hostConfig()
  const arrival = request.method === 'POST' ? await currentArrival() : null
  if (arrival?.pass?.postedTo) return handlePost(request, config, arrival, arrival.pass)

  const { server } = standin()
  const url = new URL(request.url)
  // Next has taken off the base path. A host with `trailingSlash` has redirected the client to a final slash.
  url.pathname = request.nextUrl.pathname.replace(/^(\/api\/.*)\/$/, '$1')
  if (url.pathname === '/api/standin/preview') return previewRevision(request)
  const { method, headers, body, signal } = request
  return server.handle(new Request(url, { method, headers, body, signal, duplex: 'half' } as RequestInit))
}
