import { type ReactNode, useEffect, useState } from 'react'
import { Icon } from './icon.js'

const PAUSE_MS = 200

/** Reports what was typed once the typing pauses. `onSearch` must not change between renders. */
export function Search({ label, onSearch }: { label: string; onSearch(text: string): void }): ReactNode {
  const [text, setText] = useState('')
  useEffect(() => {
    const timer = setTimeout(() => onSearch(text.trim()), PAUSE_MS)
    return () => clearTimeout(timer)
  }, [text, onSearch])
  return (
    <div className="search">
      <Icon name="search" />
      <input
        className="input"
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={100}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </div>
  )
}
