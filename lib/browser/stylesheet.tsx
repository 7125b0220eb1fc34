'use client'

import type { ReactNode } from 'react'

/**
 * After a navigation, the policy in force is still that of the document, and not that of the request. The link has no
 * `precedence`, because React would then preload it without a nonce.
 */
export function NoncedStylesheet({ href, nonce }: { href: string; nonce: string }): ReactNode {
  const inDocument = (selector: string): string | undefined =>
    globalThis.document?.querySelector<HTMLElement>(selector)?.nonce
  const current = inDocument('link[rel=stylesheet][nonce]') || inDocument('script[nonce]') || nonce
  return <link rel="stylesheet" href={href} nonce={current} suppressHydrationWarning />
}
