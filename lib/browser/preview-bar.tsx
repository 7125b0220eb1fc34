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

const REFUSAL_STYLE: CSSProperties = {
  ...STYLE,
  insetInline: 16,
  bottom: 64,
  maxHeight: '60vh',
  overflow: 'auto',
  padding: 16,
  borderRadius: 8,
  borderTop: '4px solid #f97066',
}
const REASON_STYLE: CSSProperties = { marginTop: 8, font: '13px/1.5 ui-monospace, monospace', whiteSpace: 'pre-wrap' }

interface Props {
  /** A draft's revision. It changes at each save, and the page is then loaded again. */
  revision: string | null
  /** Why the draft's newest save was refused. */
  refusal: string | undefined
  revisionUrl: string
}

export function PreviewBar({ revision, refusal: firstRefusal, revisionUrl }: Props): ReactNode {
  const [refusal, setRefusal] = useState(firstRefusal)
  const [isTopWindow, setIsTopWindow] = useState(false)
  useEffect(() => setIsTopWindow(window.top === window), [])
  useEffect(() => {
    if (revision === null || !isTopWindow) return
    const timer = setInterval(async () => {
      const answer = await fetch(revisionUrl).then(
        (response) => (response.ok ? response.json() : null),
        () => null,
      )
      if (answer) setRefusal(answer.refusal)
      if (!answer || answer.revision === revision) return
      clearInterval(timer)
      location.reload()
    }, POLL_MS)
    return () => clearInterval(timer)
  }, [revision, revisionUrl, isTopWindow])

  if (!isTopWindow) return null
  return createPortal(
    <>
      {refusal && (
        <div role="alert" style={REFUSAL_STYLE}>
          <b>Your last save was refused. This is the one before it.</b>
          <div style={REASON_STYLE}>{refusal}</div>
        </div>
      )}
      <aside aria-label="Preview" data-standin-keep="" style={STYLE}>
        This is a preview that only you see.{' '}
        <a href="?standin-preview=off" style={{ color: 'inherit' }}>
          Leave
        </a>
      </aside>
    </>,
    document.body,
  )
}
