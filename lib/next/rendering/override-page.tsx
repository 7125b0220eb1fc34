import type { Metadata, ResolvingMetadata } from 'next'
import { connection } from 'next/server'
import { type ComponentType, cache, type ReactNode } from 'react'
import { WholePage } from '../../browser/whole-page.js'
import type { PagePoint } from '../../points/types.js'
import type { SegmentModule } from '../internals/next-server.js'
import { standin } from '../standin.js'
import { currentRequest, requestHeaders } from '../visit.js'
import { guard, type NextPageProps } from './guard.js'
import { mergeMeta } from './merge-meta.js'
import { styleNonce } from './nonce.js'
import { pluginOutput } from './plugin-output.js'
import { postedToPage, postNotice } from './post-notice.js'
import { previewNotice } from './preview-notice.js'
import { type Override, runOverride } from './run-override.js'

interface PageModule {
  metadata?: Metadata
  generateMetadata?(props: NextPageProps, parent: ResolvingMetadata): Promise<Metadata>
}

/**
 * Runs the override once for both the metadata and the page. Gives null if the original is to be shown, and undefined
 * if the proxy did not give the request to a tenant.
 */
const overrideOf = cache((point: PagePoint, skipsGuard: boolean): Promise<Override | null | undefined> => {
  return standin().withRequestVisible(async () => {
    // This never resolves while Next renders something to keep, such as a prefetch that it shares between links.
    await connection()
    const open = await currentRequest()
    return open?.page ? runOverride(point, open, skipsGuard) : undefined
  })
})

const currentRender = cache((): { metadata?: Promise<Metadata> } => ({}))

function showsOnlyOriginal({ plugin, rendered: { nodes, style } }: Override): boolean {
  return (
    !plugin.manifest.style &&
    !style &&
    nodes.length === 1 &&
    typeof nodes[0] === 'object' &&
    nodes[0].kind === 'original'
  )
}

/** The address of the page on the tenant's site, against which those in a plugin's `meta` are resolved. */
async function publicUrl(): Promise<URL> {
  const { host, secure } = standin().server.client(await requestHeaders())
  const url = URL.parse(`${secure ? 'https' : 'http'}://${host}`) ?? new URL('http://localhost')
  url.pathname = (await currentRequest())?.url?.path ?? '/'
  return url
}

/**
 * The module of an extensible page as one request gets it. All other exports, such as segment options, are kept.
 * `skipsGuard` is for a preview on sample data, whose `Original` and `module` must hold nothing of the real page.
 */
export function overridePage(
  point: PagePoint,
  Original: ComponentType<NextPageProps>,
  module: SegmentModule,
  { skipsGuard = false } = {},
): SegmentModule {
  const page = module as PageModule

  async function metadataOf(props: NextPageProps, parent: ResolvingMetadata): Promise<Metadata> {
    const ownMetadata = async (): Promise<Metadata> =>
      (await page.generateMetadata?.(props, parent)) ?? page.metadata ?? {}
    // A redirect or a 404 is ignored here. The page throws it, so that it gets the status that the original would have.
    const [own, shown] = await Promise.all([ownMetadata(), overrideOf(point, skipsGuard).catch(() => null)])
    const meta = shown?.rendered.meta
    return meta ? mergeMeta(own, await parent, meta, await publicUrl()) : own
  }

  async function Page(props: NextPageProps): Promise<ReactNode> {
    const shown = await overrideOf(point, skipsGuard)
    const open = await currentRequest()
    const original = <Original {...props} />
    if (shown === undefined || !open) return guard(point, props).then(() => original)
    // Metadata that is ready after the page would be streamed into the body, not the head.
    if (shown?.rendered.meta || !page.generateMetadata) await currentRender().metadata?.catch(() => {})
    const { notice, refusal, refused } = postedToPage(open)
    // The original has no place for what the plugin's form would have shown.
    const reasons = shown ? [] : [refusal?.error, ...Object.values(refused?.fieldErrors ?? {})]
    const alert = notice ?? reasons.join(' ').trim()
    const isWhole = point.allowWholePage && shown?.plugin.manifest.points[point.id]?.wholePage
    if (!alert && !open.preview && !isWhole && (!shown || showsOnlyOriginal(shown))) return original
    const content = (
      <>
        {postNotice(alert)}
        {shown
          ? await pluginOutput(open, shown.plugin, shown.rendered, original, { pointId: point.id, refused })
          : original}
        {previewNotice(open)}
      </>
    )
    return isWhole ? <WholePage nonce={styleNonce(await requestHeaders())}>{content}</WholePage> : content
  }

  function generateMetadata(props: NextPageProps, parent: ResolvingMetadata): Promise<Metadata> {
    const metadata = metadataOf(props, parent)
    currentRender().metadata = metadata
    return metadata
  }

  return { ...module, default: Page, generateMetadata }
}
