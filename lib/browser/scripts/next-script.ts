import { useEffect, useRef } from 'react'
import { describeNextScript } from '../../protocol/scripts.js'
import { runOnce } from './load.js'

type Props = { onLoad?(event: Event): void; onReady?(): void; onError?(event: Event): void }

/** `next/script` in browser code. `onLoad` is called when the script has first run, and `onReady` at every mount. */
export function Script(props: Props): null {
  const latest = useRef(props)
  latest.current = props
  const description = JSON.stringify(describeNextScript(props))
  useEffect(() => {
    const { ended, isFirst } = runOnce(JSON.parse(description))
    void ended.then((event) => {
      const { onLoad, onReady, onError } = latest.current
      if (event.type === 'error') return onError?.(event)
      if (isFirst) onLoad?.(event)
      onReady?.()
    })
  }, [description])
  return null
}
