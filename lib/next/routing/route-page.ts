/** The second half of routing. The proxy has decided whose request it is; here Next has decided which page it is for. */
import { isCrossOrigin } from '../../common/origin.js'
import type { Config } from '../../points/config.js'
import type { PagePoint } from '../../points/types.js'
import { type OpenRequest, openRequest, type TenantRequest } from '../../server/open-requests.js'
import { readBuild } from '../build.js'
import type { FreshRender } from '../internals/fresh-render.js'
import type { SegmentModule } from '../internals/next-server.js'
import type { RoutedPage } from '../internals/routed-page.js'
import { answerIfKept } from '../kept/kept-pages.js'
import { addPart } from '../kept/parts.js'
import { tagForCdn } from '../kept/send.js'
import { takePost } from '../post/take-post.js'
import { extensionOf } from '../rendering/extension.js'
import { standin } from '../standin.js'
import { resolveTenant } from '../tenant.js'
import { asHeaders } from './as-headers.js'
import { passesGuardOnSample, sampleRender } from './sample-preview.js'
import { mayHaveSlots } from './tenant-features.js'
import { sendTextPage, UNAVAILABLE } from './text-page.js'

const pointsByRoute = new WeakMap<Config, Map<string, PagePoint>>()

function pointAt(route: string): PagePoint | undefined {
  const { config } = standin().server
  if (!pointsByRoute.has(config)) {
    const pages = config.points.filter((point) => point.kind === 'page')
    pointsByRoute.set(config, new Map(pages.map((point) => [point.route, point])))
  }
  return pointsByRoute.get(config)?.get(route)
}

const wentThroughProxy = (open: OpenRequest | undefined): open is TenantRequest => Boolean(open?.tenant && open.url)

/**
 * Decides how much to render before sending. A plugin's run is short, so a page that the original sends whole, or with
 * its metadata in the head, is still sent that way.
 */
function whatToWaitFor(page: RoutedPage, point: PagePoint, modules: SegmentModule[]): FreshRender['waitFor'] {
  if (page.isPrerendered()) return 'everything'
  const mayBeSlow = point.load || modules.some((module) => Object.hasOwn(module, 'generateMetadata'))
  return mayBeSlow || page.incoming.headers.rsc ? 'shell' : 'metadata'
}

/**
 * Whether Standin handles this POST rather than Next. It takes the site's own forms even with no plugin active, because
 * a form may outlive its plugin in a visitor's tab, and the original cannot take its POST.
 */
async function isOurPost({ incoming }: RoutedPage, open: TenantRequest): Promise<boolean> {
  const headers = asHeaders(incoming.headers)
  const isOwnForm = incoming.headers.origin !== undefined && !isCrossOrigin(headers, standin().server.client(headers))
  const kind = await open.kindOfPost?.()
  return kind === 'slot' || Boolean(kind && kind !== 'server-action' && (open.page?.plugin || isOwnForm))
}

/** After this answer the router asks for the whole page when the link is followed, and reports no error. */
function declinePrefetch({ response }: RoutedPage): 'answered' {
  response.writeHead(204, { 'cache-control': 'private, no-store' }).end()
  return 'answered'
}

/** Handles a request for the page of a point: runs its POST, answers with a kept page, or asks for a fresh render. */
async function takeOver(
  page: RoutedPage,
  point: PagePoint,
  open: OpenRequest | undefined,
): Promise<'answered' | undefined> {
  if (page.isRefused()) return undefined
  const modules = await page.loadModules()
  if (!modules.some(extensionOf)) return undefined
  let needsFreshRender = Boolean(point.access && readBuild().hasShells)

  if (wentThroughProxy(open)) {
    const { runtime } = standin().server
    const [plugin] = runtime.select(open, point.id)
    open.page = { pointId: point.id, params: page.params, plugin }
    if (passesGuardOnSample(point, open)) return void page.renderAfresh(sampleRender(page, point))
    if ((await isOurPost(page, open)) && (await takePost(page, open))) return 'answered'
    const isOverridden = plugin && (open.posted || runtime.isAvailable(plugin, point.id))
    if (!isOverridden) open.page.plugin = undefined
    // If Next has prerendered the slots with their defaults, they can be filled only by rendering the page again.
    const hasPrerenderedSlots = readBuild().hasShells || modules.some((module) => module.dynamic === 'force-static')
    needsFreshRender ||= Boolean(
      isOverridden || open.posted || open.preview?.renders || (mayHaveSlots(open) && hasPrerenderedSlots),
    )
  }
  if (!needsFreshRender) return undefined
  if (readBuild().declinesPrefetches && page.isPrefetch() && !open?.kindOfPost) return declinePrefetch(page)
  if (wentThroughProxy(open) && (await answerIfKept(page, point, open))) return 'answered'
  const replacePage = (module: SegmentModule): SegmentModule => extensionOf(module)?.override(module) ?? module
  const waitFor = open?.posted ? 'everything' : whatToWaitFor(page, point, modules)
  page.renderAfresh({ replacePage, waitFor, onError: () => open && addPart(open) })
  return undefined
}

/**
 * Handles a POST to a page that is not a point, where only the forms in slots are Standin's. The page is then rendered
 * afresh, even if it is prerendered, because the answer must show the slots.
 */
async function takeSlotPost(page: RoutedPage, open: TenantRequest): Promise<'answered' | undefined> {
  const kind = await open.kindOfPost?.()
  if (page.isRefused() || (kind !== 'slot' && !page.incoming.headers['next-action'])) return undefined
  if (kind === 'slot' && (await takePost(page, open))) return 'answered'
  page.renderAfresh({ replacePage: (module) => module, waitFor: kind === 'slot' ? 'everything' : 'shell' })
  return undefined
}

/** Whether a request came before the store was joined, and may be a tenant's. */
function isClaimed({ incoming }: RoutedPage, open: OpenRequest | undefined): boolean {
  const { server } = standin()
  if (open?.tenant !== undefined || !server.outage) return open?.claim !== undefined
  const headers = asHeaders(incoming.headers)
  return resolveTenant(server, server.client(headers).hostname, headers).claim !== undefined
}

/**
 * Answers 503 during an outage if the page has an access rule, which cannot be checked without the store. It does the
 * same for a plain POST, which the original would silently ignore.
 */
async function refuseIfUnsafe(
  page: RoutedPage,
  point: PagePoint,
  open: OpenRequest | undefined,
): Promise<'answered' | undefined> {
  const kind = await open?.kindOfPost?.()
  if (!point.access && (!kind || kind === 'server-action')) return undefined
  sendTextPage(page.response, UNAVAILABLE)
  return 'answered'
}

/** Has the page of a point rendered afresh where this request needs that. Other requests cost a few lookups in memory. */
export function routePage(page: RoutedPage): Promise<'answered' | undefined> | undefined {
  const point = pointAt(page.route)
  const open = openRequest(asHeaders(page.incoming.headers))
  if (!point) {
    const mayBeForSlot = wentThroughProxy(open) && open.kindOfPost && mayHaveSlots(open)
    return mayBeForSlot ? takeSlotPost(page, open) : undefined
  }
  if (isClaimed(page, open)) return refuseIfUnsafe(page, point, open)
  if (wentThroughProxy(open)) tagForCdn(page, open.tenant.id)
  const mayChange =
    wentThroughProxy(open) && (open.kindOfPost || open.tenant.points.has(point.id) || mayHaveSlots(open))
  return mayChange || (point.access && readBuild().hasShells) ? takeOver(page, point, open) : undefined
}
