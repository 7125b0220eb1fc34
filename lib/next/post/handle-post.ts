import { ISLAND_HEADER } from '../../browser/island-header.js'
import { ERROR_STATUS, type ErrorCode, isStandinError, problemResponse, StandinError } from '../../common/errors.js'
import { isCrossOrigin } from '../../common/origin.js'
import type { Config } from '../../points/config.js'
import type { PagePoint } from '../../points/types.js'
import type { Posted, TenantRequest } from '../../server/open-requests.js'
import { standin } from '../standin.js'
import { hasJsonBody } from './body.js'
import { actionFailed, type Ending, runPost } from './run-post.js'

const SHOWN_TO_VISITORS: ErrorCode[] = ['too-large', 'bad-request', 'method-not-allowed', 'action-failed']
const PRIVATE = { 'cache-control': 'private, no-store' }

/** Next's `redirect()` and `notFound()` throw errors that say what they want in `digest`. */
function endingOf(thrown: unknown): Ending | StandinError {
  const [kind, ...parts] = String((thrown as { digest?: unknown } | null)?.digest).split(';')
  if (kind === 'NEXT_REDIRECT') return { redirect: parts.slice(1, -2).join(';') }
  if (kind === 'NEXT_HTTP_ERROR_FALLBACK') return { notFound: true }
  if (isStandinError(thrown) && SHOWN_TO_VISITORS.includes(thrown.code)) return thrown
  standin().server.log.error({ err: thrown }, "The host's code failed in a POST")
  return actionFailed()
}

function redirectTo(request: Request, location: string): Response {
  if (request.headers.has(ISLAND_HEADER)) return Response.json({ redirect: location }, { headers: PRIVATE })
  const escaped = location.replace(/[^\x21-\x7e]+/g, encodeURIComponent)
  return new Response(null, { status: 303, headers: { ...PRIVATE, location: escaped } })
}

function wantsJson({ headers }: Request): boolean {
  const accept = headers.get('accept') ?? ''
  return accept.includes('application/json') && !accept.includes('text/html')
}

/** Has `takePost` go on to render the page, which reads how the POST ended. Only the status and the cookies count. */
function showPage(open: TenantRequest, posted: Posted, status = 200): Response {
  open.posted = posted
  return new Response(null, { status })
}

/** A plain POST to the page of a point. `takePost` has sent it here, because a page can set no cookie. */
export async function handlePost(request: Request, config: Config, open: TenantRequest): Promise<Response> {
  const { server, basePath } = standin()
  if (isCrossOrigin(request.headers, server.client(request.headers))) {
    return problemResponse(new StandinError('cross-origin', 'A page of another origin may not post here.'))
  }
  const point = config.points.find(({ id }) => id === open.page?.pointId) as PagePoint
  const ending = await runPost(request, point, open).catch(endingOf)

  if (isStandinError(ending)) {
    if (wantsJson(request) || hasJsonBody(request)) return problemResponse(ending)
    const status = ending.code === 'action-failed' ? undefined : ERROR_STATUS[ending.code]
    return showPage(open, { notice: ending.message }, status)
  }
  if ('reload' in ending) return redirectTo(request, open.postedTo as string)
  if ('redirect' in ending) return redirectTo(request, ending.redirect.replace(/^\/(?!\/)/, `${basePath}/`))
  if (!wantsJson(request)) return showPage(open, ending)
  if (ending.notFound) return problemResponse(new StandinError('not-found', 'This page could not be found.'))
  return Response.json({ result: ending.result }, { headers: PRIVATE })
}
