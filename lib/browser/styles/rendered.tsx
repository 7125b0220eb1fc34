'use client'

import { type ReactNode, useLayoutEffect, useRef } from 'react'
import { documentNonce } from '../document-nonce.js'

/**
 * The sheet that the `<style>` elements of a render were joined into. It arrives in the body, and then gives way to a
 * copy in the head: the rules that a library inserts there must come after it, as they do on a page of its own.
 */
export function RenderedStyles({ css, nonce }: { css: string; nonce: string | undefined }): ReactNode {
  const inBody = useRef<HTMLStyleElement>(null)

  useLayoutEffect(() => {
    const original = inBody.current as HTMLStyleElement
    const copy = Object.assign(document.createElement('style'), { nonce: original.nonce, textContent: css })
    const lastSheet = [...document.head.querySelectorAll('link[rel=stylesheet], style[data-precedence]')].at(-1)
    if (lastSheet) lastSheet.after(copy)
    else document.head.prepend(copy)
    // Until the copy's imports have loaded again, the fonts are those of the original.
    const giveWay = (): void => original.setAttribute('media', 'not all')
    if (css.startsWith('@import')) copy.onload = copy.onerror = giveWay
    else giveWay()
    return () => {
      copy.remove()
      original.removeAttribute('media')
    }
  }, [css])

  return (
    <style
      ref={inBody}
      nonce={nonce && documentNonce(nonce)}
      suppressHydrationWarning
      dangerouslySetInnerHTML={{ __html: css }}
    />
  )
}
