import type { Metadata, ResolvingMetadata, ResolvingViewport, Viewport } from 'next'
import { headers } from 'next/headers'
import { type CSSProperties, cache, type ReactNode } from 'react'
import { StandinError } from '../../common/errors.js'
import type { RouteParams } from '../../points/types.js'
import { standin } from '../standin.js'
import { currentArrival } from '../visit.js'
import { EXTENSION, type Extension, guard, type NextPageProps } from './extensible.js'
import { pluginOutput } from './plugin-output.js'
import { previewNotice } from './preview-notice.js'
import { runOverride } from './run-override.js'

interface PageModule {
  default: { [EXTENSION]?: Extension }
  metadata?: Metadata
  viewport?: Viewport
  dynamicParams?: boolean
  generateMetadata?(props: NextPageProps, parent: ResolvingMetadata): Promise<Metadata>
  generateViewport?(props: NextPageProps, parent: ResolvingViewport): Promise<Viewport>
  generateStaticParams?(props: { params: RouteParams }): Promise<RouteParams[]>
}

interface OverrideRoute {
  Page(props: NextPageProps): Promise<ReactNode>
  generateMetadata(props: NextPageProps, parent: ResolvingMetadata): Promise<Metadata>
  generateViewport(props: NextPageProps, parent: ResolvingViewport): Promise<Viewport>
}

const NOTICE_STYLE: CSSProperties = { padding: '12px 16px', borderRadius: 8, background: '#fdecea', color: '#7f1d1d' }

/** With `dynamicParams = false`, Next serves the original only for the params that it lists. */
function onlyListed({
  dynamicParams,
  generateStaticParams,
}: PageModule): ((params: RouteParams) => Promise<boolean>) | undefined {
  if (dynamicParams !== false || !generateStaticParams) return undefined
  return async (params) =>
    (await generateStaticParams({ params })).some((listed) =>
      Object.entries(listed).every(([name, value]) => String(value ?? '') === String(params[name] ?? '')),
    )
}

/** What a plugin's relative addresses in `meta` are resolved against. */
async function siteUrl(): Promise<URL | null> {
  const { host, secure } = standin().server.client(await headers())
  return URL.parse(`${secure ? 'https' : 'http'}://${host}`)
}

/** The exports of an override route, from the module of the page that it stands in for. */
export function overrideRoute(original: { default: unknown }): OverrideRoute {
  const page = original as PageModule
  const extension = page.default[EXTENSION]
  if (!extension) {
    throw new StandinError('config-invalid', "An extensible page's default export must be extensible(point, Page).")
  }
  const { point, Page: Original } = extension
  // One run serves the metadata and the page.
  const override = cache(() => runOverride(point, onlyListed(page)))
  const request = cache((): { metadata?: Promise<Metadata> } => ({}))

  async function metadataOf(props: NextPageProps, parent: ResolvingMetadata): Promise<Metadata> {
    // The page throws the redirect or the 404, with the status that the original would have.
    const shown = await override().catch(() => undefined)
    if (shown === undefined) return {}
    const own = (await page.generateMetadata?.(props, parent)) ?? page.metadata
    const meta = typeof shown === 'object' && shown?.rendered.meta
    return meta ? { ...own, ...meta, metadataBase: await siteUrl() } : { ...own }
  }

  return {
    async Page(props) {
      const shown = await override()
      const arrival = await currentArrival()
      if (shown === 'unchecked') await guard(point, props)
      // Metadata that is ready after the page would be streamed into the body, not the head.
      await request().metadata?.catch(() => {})
      const content = <Original {...props} />
      if (!arrival || shown === 'unchecked') return content
      const { notice, refusal } = arrival.pass?.posted ?? {}
      const alert = shown ? undefined : (notice ?? refusal?.error)
      return (
        <>
          {alert && (
            <p role="alert" style={NOTICE_STYLE}>
              {alert}
            </p>
          )}
          {shown ? await pluginOutput(arrival, shown.plugin, shown.rendered, content) : content}
          {previewNotice(arrival)}
        </>
      )
    },
    generateMetadata(props, parent) {
      const metadata = metadataOf(props, parent)
      request().metadata = metadata
      return metadata
    },
    async generateViewport(props, parent) {
      return (await page.generateViewport?.(props, parent)) ?? page.viewport ?? {}
    },
  }
}
