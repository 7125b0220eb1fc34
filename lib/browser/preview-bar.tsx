'use client'

import { type CSSProperties, type ReactNode, useEffect, useState } from 'react'
import { createPortal } from 'react-dom'

const POLL_MS = 700
const STYLE: CSSProperties = {
  position: 'fixed',
  insetInlineEnd: 16,
  bottom: 16,
  zIndex: 2147483647,
  padding: '8px 16px',
  borderRadius: 999,
  background: '#1f2430',
  color: '#fff',
  font: '14px system-ui, sans-serif',
}

/** For a draft, `revision` changes at each save, and the page is then loaded again. */
export function PreviewBar({ revision, revisionUrl }: { revision: string | null; revisionUrl: string }): ReactNode {
  const [isTopWindow, setIsTopWindow] = useState(false)
  useEffect(() => setIsTopWindow(window.top === window), [])
  useEffect(() => {
    if (revision === null || !isTopWindow) return
    const timer = setInterval(async () => {
      const answer = await fetch(revisionUrl).then(
        (response) => (response.ok ? response.json() : null),
        () => null,
      )
      if (!answer || answer.revision === revision) return
      clearInterval(timer)
      location.reload()
    }, POLL_MS)
    return () => clearInterval(timer)
  }, [revision, revisionUrl, isTopWindow])

  if (!isTopWindow) return null
  return createPortal(
    <aside aria-label="Preview" data-standin-keep="" style={STYLE}>
      This is a preview that only you see.{' '}
      <a href="?standin-preview=off" style={{ color: 'inherit' }}>
        Leave
      </a>
    </aside>,
    document.body,
  )
}
