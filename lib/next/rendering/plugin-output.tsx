import Link from 'next/link'
import { createElement, type ElementType, type ReactNode } from 'react'
import { Boxless } from '../../browser/boxless.js'
import { Island } from '../../browser/island.js'
import { NoncedStylesheet } from '../../browser/stylesheet.js'
import type { LivePlugin } from '../../records/live.js'
import { toReact } from '../../render/to-react.js'
import type { Rendered } from '../../render/types.js'
import type { TenantRequest } from '../../server/open-requests.js'
import { hostConfig } from '../host-config.js'
import { standin } from '../standin.js'
import { requestHeaders } from '../visit.js'
import { renderHostComponent } from './host-component.js'

/** The nonce that the host's proxy allows for styles. Next reads its own from the same request header. */
function styleNonce(headers: Headers): string | undefined {
  const policy = headers.get('content-security-policy') ?? headers.get('content-security-policy-report-only')
  return (policy?.match(/style-src[^;]*'nonce-([\w+/=-]+)'/) ?? policy?.match(/'nonce-([\w+/=-]+)'/))?.[1]
}

/** A plugin's validated tree as React, inside the scope of its CSS. */
export async function pluginOutput(
  open: TenantRequest,
  { manifest: { style, browser } }: LivePlugin,
  { nodes }: Rendered,
  original: ReactNode,
): Promise<ReactNode> {
  const { components = [] } = await hostConfig()
  const nonce = style || browser ? styleNonce(await requestHeaders()) : undefined
  const urlOf = (asset: string): string => standin().server.assetUrl(open.tenant.id, asset)
  // The plugin's CSS starts at `standin-scope` and stops at `standin-host`.
  const wrap = (tag: 'standin-scope' | 'standin-host', content: ReactNode): ReactNode =>
    style && content ? createElement(tag, { 'data-scope': style.scope }, content) : content

  const content = toReact(nodes, {
    Original: () => wrap('standin-host', original),
    Link,
    Island: (island) =>
      browser && <Island {...island} script={urlOf(browser.asset)} scope={style?.scope} hasNonce={!!nonce} />,
    hostComponent(name): ElementType {
      const exported = components.find((component) => component.name === name)
      return async ({ children, ...props }) =>
        wrap('standin-host', exported && (await renderHostComponent(exported, props, wrap('standin-scope', children))))
    },
  })
  if (!style) return content
  const href = urlOf(style.asset)
  // React moves a link with a `precedence` into the head. If it came first, Next would try to scroll to it there.
  return (
    <>
      {nonce && <NoncedStylesheet href={href} nonce={nonce} />}
      <Boxless scope={style.scope}>{content}</Boxless>
      {!nonce && <link rel="stylesheet" href={href} precedence="standin" />}
    </>
  )
}
