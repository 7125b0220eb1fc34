'use client'

/**
 * Shows a page without what its layouts put around it. The layouts are hidden, not left out: their guards and providers
 * must run, and Next does not render a layout again when a link leads on to another page inside it.
 */
import { createElement, type ReactNode } from 'react'
import { documentNonce } from './document-nonce.js'

/** An element with this attribute stays visible beside a whole page. */
const KEEP = 'data-standin-keep'
const SHOWN = `standin-page,[${KEEP}],next-route-announcer,nextjs-portal`
const OUTSIDE = `body :not(${SHOWN},:is(${SHOWN}) *)`
const AROUND = `${OUTSIDE}:has(${SHOWN})`

const CSS = [
  'standin-page{display:block}',
  // The scope stands for the plugin's `html` and `body`, so it is a block, and its `height: 100%` is the window's.
  'standin-page>standin-scope{display:block}',
  'standin-page:has(>standin-scope){height:100svh;min-height:fit-content}',
  'html,body{display:block!important;margin:0!important;padding:0!important;max-width:none!important}',
  `${AROUND}{display:contents!important}`,
  `${OUTSIDE}:not(:has(${SHOWN})),${AROUND}::before,${AROUND}::after{display:none!important}`,
].join('')

/**
 * Keeps the elements visible that are added at either end of the body. Dialogs, toasts and widgets go there, and no
 * layout adds anything there later.
 */
function keepPortals(): () => void {
  const kept: Element[] = []
  const observer = new MutationObserver((changes) => {
    const added = changes.flatMap((change) =>
      change.nextSibling && change.previousSibling ? [] : [...change.addedNodes],
    )
    for (const node of added) {
      if (!(node instanceof Element) || node.hasAttribute(KEEP)) continue
      node.setAttribute(KEEP, '')
      kept.push(node)
    }
  })
  observer.observe(document.body, { childList: true })
  return () => {
    observer.disconnect()
    for (const element of kept) element.removeAttribute(KEEP)
  }
}

/**
 * Switches the style off when its ref is detached. Under `cacheComponents` a page that was left stays in the document,
 * hidden, and would keep hiding the layouts.
 */
function applyWhileShown(style: HTMLStyleElement): () => void {
  style.removeAttribute('media')
  const stop = keepPortals()
  return () => {
    style.media = 'not all'
    stop()
  }
}

export function WholePage({ nonce, children }: { nonce: string | undefined; children: ReactNode }): ReactNode {
  return createElement(
    'standin-page',
    null,
    <style ref={applyWhileShown} nonce={nonce && documentNonce(nonce)} suppressHydrationWarning>
      {CSS}
    </style>,
    children,
  )
}
