import { type ReactNode, useEffect, useState } from 'react'
import { Icon } from './icon.js'

const SHOWN_MS = 6000

interface Toast {
  message: string
  tone: 'good' | 'bad'
}

let show: ((toast: Toast) => void) | undefined

/** Tells how an action went. Bad news stays until it is dismissed. */
export function toast(message: string, tone: Toast['tone'] = 'good'): void {
  show?.({ message, tone })
}

export function Toasts(): ReactNode {
  const [current, setCurrent] = useState<Toast>()
  useEffect(() => {
    show = setCurrent
    if (current?.tone !== 'good') return
    const timer = setTimeout(() => setCurrent(undefined), SHOWN_MS)
    return () => clearTimeout(timer)
  }, [current])
  return (
    <div className="toasts" role="status">
      {current && (
        <div className="toast" data-tone={current.tone}>
          <Icon name={current.tone === 'good' ? 'check' : 'alert'} />
          <p>{current.message}</p>
          <button type="button" className="button quiet" aria-label="Dismiss" onClick={() => setCurrent(undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  )
}
