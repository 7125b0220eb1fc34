// Only a static import makes `next dev` evaluate this route again when a point is edited.
import 'standin-host-config'
import type { NextRequest } from 'next/server'
import { openRequest, type TenantRequest } from '../server/open-requests.js'
import { isCrashReport, takeCrashReport } from './crash-report.js'
import { hostConfig } from './host-config.js'
import { handlePost } from './post/handle-post.js'
import { previewRevision } from './preview-revision.js'
import { standin } from './standin.js'
import { refuseIfTruncated } from './truncated-body.js'

/** The route handler behind `/standin` and `/api/standin`: the console, the API, assets and plugins' POSTs. */
export async function handle(given: NextRequest): Promise<Response> {
  const config = await hostConfig()
  const { server, cutAtBytes } = standin()
  const { method, headers, signal, nextUrl } = given
  const url = new URL(given.url)
  // `nextUrl` has no base path. The final slash to which a host with `trailingSlash` redirects is removed here.
  url.pathname = nextUrl.pathname.replace(/^(\/api\/.*)\/$/, '$1')
  const body = refuseIfTruncated(given.body, cutAtBytes)
  const request = new Request(url, { method, headers, body, signal, duplex: 'half' } as RequestInit)

  const open = openRequest(headers)
  if (open?.tenant && open.postedTo) return handlePost(request, config, open as TenantRequest)
  if (isCrashReport(request)) return takeCrashReport(request)
  return url.pathname === '/api/standin/preview' ? previewRevision(request) : server.handle(request)
}
