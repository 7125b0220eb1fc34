'use client'

import { type ReactNode, useEffect } from 'react'
import { FRAME_NAME, type PreviewMessage, type PreviewRender } from '../protocol/preview.js'

/**
 * Any origin may receive the message: whoever frames the page holds its preview link, and could read all of this from
 * the page itself.
 */
const tell = (message: PreviewMessage): void => parent.postMessage(message, '*')

/** The frame has no preview cookie, so a link that it followed by itself would lead to the live site. */
function passOnLink(event: MouseEvent): void {
  const link = event.composedPath().find((node) => node instanceof HTMLAnchorElement)
  const isSamePage = link?.hash && link.pathname === location.pathname
  if (!link || link.origin !== location.origin || isSamePage || link.hasAttribute('download')) return
  event.preventDefault()
  event.stopPropagation()
  tell({ standin: 'link', href: link.href })
}

/**
 * Stops a form from being sent to the server. The frame has no preview cookie, so the form would reach the live plugin.
 */
function blockForm(event: SubmitEvent): void {
  const form = event.target as HTMLFormElement
  if (!form.hasAttribute('action') && form.getAttribute('method')?.toLowerCase() !== 'post') return
  event.preventDefault()
  event.stopPropagation()
  tell({ standin: 'form' })
}

let isConnected = false

function connect(): void {
  isConnected = true
  scrollTo({ top: Number(window.name.slice(FRAME_NAME.length)), behavior: 'instant' })
  addEventListener('scroll', () => tell({ standin: 'scrolled', top: scrollY }), { passive: true })
  addEventListener('click', passOnLink, true)
  addEventListener('submit', blockForm, true)
}

/** Connects a page to the editing screen that frames it. In any other window it does nothing. */
export function PreviewReporter({ renders }: { renders: PreviewRender[] }): ReactNode {
  useEffect(() => {
    if (parent === window || !window.name.startsWith(FRAME_NAME)) return
    if (!isConnected) connect()
    tell({ standin: 'shown', renders })
  }, [renders])
  return null
}
