import Link from 'next/link'
import { createElement, type ElementType, type ReactNode } from 'react'
import { Boxless } from '../../browser/boxless.js'
import { FormSubmitter } from '../../browser/forms/submitter.js'
import { HostBoundary } from '../../browser/host-boundary.js'
import { Island } from '../../browser/island.js'
import { ScriptRunner } from '../../browser/scripts/runner.js'
import { RenderedStyles } from '../../browser/styles/rendered.js'
import { NoncedStylesheet } from '../../browser/stylesheet.js'
import type { LivePlugin } from '../../records/live.js'
import { type FormOptions, prepareForms } from '../../render/forms/prepare.js'
import { toReact } from '../../render/to-react.js'
import type { Rendered } from '../../render/types.js'
import type { TenantRequest } from '../../server/open-requests.js'
import { readBuild } from '../build.js'
import { hostConfig } from '../host-config.js'
import { addPart } from '../kept/parts.js'
import { submitForm } from '../post/submit-form.js'
import { standin } from '../standin.js'
import { requestHeaders } from '../visit.js'
import { isClientComponent, renderHostComponent } from './host-component.js'
import { styleNonce } from './nonce.js'

/** Room for what React adds around a form's body when it calls a server action. */
const ACTION_OVERHEAD_BYTES = 4096

/** A plugin's validated tree as React, inside the scope of its CSS. */
export async function pluginOutput(
  open: TenantRequest,
  { manifest: { style, browser } }: LivePlugin,
  rendered: Rendered,
  original: ReactNode,
  forms: Pick<FormOptions, 'pointId' | 'ticketFor' | 'refused'>,
): Promise<ReactNode> {
  const { components = [] } = await hostConfig()
  const scope = (style ?? rendered.style)?.scope
  const nonce = scope || browser || forms.refused ? styleNonce(await requestHeaders()) : undefined
  const urlOf = (asset: string): string => standin().server.assetUrl(open.tenant.id, asset)
  // The plugin's CSS starts at `standin-scope` and stops at `standin-host`.
  const wrap = (tag: 'standin-scope' | 'standin-host', content: ReactNode): ReactNode =>
    scope && content ? createElement(tag, { 'data-scope': scope }, content) : content

  const path = standin().basePath + open.url?.path
  const refused = open.posted?.isScripted ? undefined : forms.refused
  const { nodes, hasForms } = prepareForms(rendered.nodes, { ...forms, refused, path, hasNonce: !!nonce })
  const output = toReact(nodes, {
    Original: () => wrap('standin-host', original),
    Link,
    Island: (island) =>
      browser && (
        <Island
          {...island}
          script={urlOf(browser.asset)}
          scope={style ?? undefined}
          hasNonce={!!nonce}
          ticket={forms.ticketFor?.(undefined)}
        />
      ),
    hostComponent(name): ElementType {
      const exported = components.find((component) => component.name === name)
      // A server component can read the request, and Next has not prerendered it with this page.
      if (exported && !isClientComponent(exported)) addPart(open)
      return async ({ children, ...props }) => {
        const shown = exported && (await renderHostComponent(exported, props, wrap('standin-scope', children)))
        return wrap('standin-host', shown && <HostBoundary>{shown}</HostBoundary>)
      }
    },
  })
  const maxBytes = readBuild().actionBytes - ACTION_OVERHEAD_BYTES
  // Where the proxy did not run, no action can. An island may make a form later.
  const submitter = open.url && (hasForms || browser) && <FormSubmitter submit={submitForm} maxBytes={maxBytes} />
  const content = (
    <>
      {output}
      {submitter}
      {rendered.hasScripts && <ScriptRunner />}
    </>
  )
  if (!scope) return content
  const href = style && urlOf(style.asset)
  // React moves a link with a `precedence` into the head. If it came first, Next would try to scroll to it there.
  return (
    <>
      {href && nonce && <NoncedStylesheet href={href} nonce={nonce} />}
      {rendered.style && <RenderedStyles css={rendered.style.css} nonce={nonce} />}
      <Boxless scope={scope}>{content}</Boxless>
      {href && !nonce && <link rel="stylesheet" href={href} precedence="standin" />}
    </>
  )
}
