'use client'

import type { ReactNode } from 'react'
import { documentNonce } from './document-nonce.js'

/** The link has no `precedence`, because React would then preload it without a nonce. */
export function NoncedStylesheet({ href, nonce }: { href: string; nonce: string }): ReactNode {
  return <link rel="stylesheet" href={href} nonce={documentNonce(nonce)} suppressHydrationWarning />
}
