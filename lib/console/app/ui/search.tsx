import { type ReactNode, useEffect, useState } from 'react'
import { useSearchParams } from 'wouter'
import { Icon } from './icon.js'

const PAUSE_MS = 200

/** Changes one parameter of the address, without a new step in the history. An empty value removes it. */
export function setParam(name: string, value: string): void {
  const url = new URL(location.href)
  if (value) url.searchParams.set(name, value)
  else url.searchParams.delete(name)
  // The router watches this function, so screens that read the address are drawn again.
  history.replaceState(history.state, '', url)
}

/** What the screen's list is searched for. It is in the address, so it outlasts a reload and a visit to another screen. */
export function useSearchText(): string {
  const [params] = useSearchParams()
  return params.get('q') ?? ''
}

/** Puts what was typed into the address once the typing pauses. */
export function Search({ label }: { label: string }): ReactNode {
  const searched = useSearchText()
  // Text that was typed over another search is out of date: a link or the browser has changed the address since.
  const [typed, setTyped] = useState({ text: searched, over: searched })
  if (typed.over !== searched)
    setTyped({ text: typed.text.trim() === searched ? typed.text : searched, over: searched })
  const wanted = typed.text.trim()
  useEffect(() => {
    if (wanted === searched) return
    const timer = setTimeout(() => setParam('q', wanted), PAUSE_MS)
    return () => clearTimeout(timer)
  }, [wanted, searched])
  return (
    <div className="search">
      <Icon name="search" />
      <input
        className="input"
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={100}
        value={typed.text}
        onChange={(event) => setTyped({ text: event.target.value, over: searched })}
      />
    </div>
  )
}
