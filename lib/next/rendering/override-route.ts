import type { Metadata, ResolvingMetadata, ResolvingViewport, Viewport } from 'next'
import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import type { NextPageProps } from './guard.js'

interface OverrideRoute {
  Page(props: NextPageProps): Promise<ReactNode>
  generateMetadata(props: NextPageProps, parent: ResolvingMetadata): Promise<Metadata>
  generateViewport(props: NextPageProps, parent: ResolvingViewport): Promise<Viewport>
}

/**
 * What the `~override` routes of version 0.1 import. They still build, and answer 404.
 *
 * @deprecated Overrides are rendered in the page's own route. `standin sync` removes the files that call this.
 */
// biome-ignore lint/correctness/noUnusedFunctionParameters: the released signature
export function overrideRoute(original: { default: unknown }): OverrideRoute {
  return { Page: async () => notFound(), generateMetadata: async () => ({}), generateViewport: async () => ({}) }
}
