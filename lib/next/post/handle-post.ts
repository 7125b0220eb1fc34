import { ISLAND_HEADER } from '../../browser/island-header.js'
import { ERROR_STATUS, problemResponse, StandinError } from '../../common/errors.js'
import { isCrossOrigin } from '../../common/origin.js'
import type { Config } from '../../points/config.js'
import type { PagePoint } from '../../points/types.js'
import type { Posted, TenantRequest } from '../../server/open-requests.js'
import { standin } from '../standin.js'
import { hasJsonBody } from './body.js'
import { runPost } from './run-post.js'
import { pagePointOf } from './targets.js'

const PRIVATE = { 'cache-control': 'private, no-store' }
const NO_ORIGIN =
  'The form was not accepted, because your browser did not say which site it was sent from. Turn on JavaScript, or open this site over HTTPS, and send it again.'

function redirectTo(request: Request, location: string): Response {
  if (request.headers.has(ISLAND_HEADER)) return Response.json({ redirect: location }, { headers: PRIVATE })
  const escaped = location.replace(/[^\x21-\x7e]+/g, encodeURIComponent)
  return new Response(null, { status: 303, headers: { ...PRIVATE, location: escaped } })
}

const acceptsPage = ({ headers }: Request): boolean => headers.get('accept')?.includes('text/html') ?? false

function wantsJson(request: Request): boolean {
  return !acceptsPage(request) && (request.headers.get('accept')?.includes('application/json') ?? false)
}

const wantsErrorsAsJson = (request: Request): boolean =>
  wantsJson(request) || (hasJsonBody(request) && !acceptsPage(request))

/** Tells `takePost` to render the page, with `posted`. It uses only the status and the cookies of this response. */
function showPage(open: TenantRequest, posted: Posted, status = 200): Response {
  open.posted = posted
  return new Response(null, { status })
}

function isAllowed(origin: string | null, { allowPostsFrom = [] }: Partial<PagePoint> = {}): boolean {
  return (
    allowPostsFrom === 'any' ||
    allowPostsFrom.some((allowed) => URL.parse(allowed)?.origin === origin && origin !== 'null')
  )
}

/** Some old browsers send no `Origin`, so it falls back on the `Referer`. */
function originOf({ headers }: Request): string | null {
  return headers.get('origin') ?? URL.parse(headers.get('referer') ?? '')?.origin ?? null
}

/** Whether the POST names an action, or the page's plugin has one that takes any POST. */
async function meansToAct({ page, kindOfPost }: TenantRequest): Promise<boolean> {
  return page?.plugin?.manifest.points[page.pointId]?.hasAction || (await kindOfPost?.()) !== 'plain'
}

/** Answers a POST from another origin with the page, and runs no action. Payment sites return their buyers so. */
async function answerCrossOrigin(request: Request, open: TenantRequest): Promise<Response> {
  if (wantsErrorsAsJson(request)) {
    return problemResponse(new StandinError('cross-origin', 'A page of another origin may not post here.'))
  }
  open.postedTo = undefined
  // The site's own form also sends these headers, under `no-referrer` on plain HTTP. Its visitor is told what happened.
  const mayBeOwn = request.headers.get('origin') === 'null' && !request.headers.has('sec-fetch-site')
  return showPage(open, mayBeOwn && (await meansToAct(open)) ? { notice: NO_ORIGIN } : {})
}

/** Handles a plain POST to a page. `takePost` sends it to this route handler, because a page cannot set a cookie. */
export async function handlePost(request: Request, config: Config, open: TenantRequest): Promise<Response> {
  const { server, basePath } = standin()
  const origin = originOf(request)
  const sender = { get: (name: string) => (name === 'origin' ? origin : request.headers.get(name)) }
  const isFromOtherOrigin = isCrossOrigin(sender, server.client(request.headers))
  if (isFromOtherOrigin) {
    const isForPage = (await open.kindOfPost?.()) !== 'slot'
    if (!isForPage || !isAllowed(origin, pagePointOf(config, open.page))) return answerCrossOrigin(request, open)
  }

  const ending = await runPost(request, config, open)
  if ('reload' in ending) return redirectTo(request, open.postedTo as string)
  if ('redirect' in ending) return redirectTo(request, ending.redirect.replace(/^\/(?!\/)/, `${basePath}/`))
  const { failure } = ending
  if (failure) {
    if (wantsErrorsAsJson(request)) return problemResponse(failure)
    // Only a form of this site expects an action. Anyone else who posts to a page without one just gets the page.
    const isArriving = (isFromOtherOrigin || origin === null) && !(await meansToAct(open))
    if (isArriving) return showPage(open, {})
    return showPage(open, ending, failure.code === 'action-failed' ? 200 : ERROR_STATUS[failure.code])
  }
  if (!wantsJson(request)) return showPage(open, ending)
  if (ending.notFound) return problemResponse(new StandinError('not-found', 'This page could not be found.'))
  return Response.json({ result: ending.result }, { headers: PRIVATE })
}
