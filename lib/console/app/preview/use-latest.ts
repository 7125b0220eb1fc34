import { useEffect, useEffectEvent, useRef, useState } from 'react'

export interface Latest<Value> {
  /** The result of the last attempt that succeeded. It stays when a later one fails. */
  value?: Value
  /** Why the last attempt failed. */
  error?: unknown
  /** Whether the last attempt was for an earlier key. */
  isBehind: boolean
}

interface Pace {
  /** How long the key must stay the same before an attempt starts. */
  pauseMs: number
  /** The longest wait for an attempt while the key keeps changing. */
  longestMs: number
}

/** Calls `make` whenever `key` has changed, one call at a time. An undefined key waits. */
export function useLatest<Value>(
  key: string | undefined,
  make: (previous: Value | undefined) => Promise<Value>,
  { pauseMs, longestMs }: Pace,
): Latest<Value> {
  const [last, setLast] = useState<{ key?: string; value?: Value; error?: unknown }>({})
  const [isMaking, setMaking] = useState(false)
  const behindSince = useRef<number>(undefined)
  const attempt = useEffectEvent(async () => {
    behindSince.current = undefined
    setMaking(true)
    const outcome = await make(last.value).then(
      (value) => ({ value }),
      (error) => ({ value: last.value, error }),
    )
    setLast({ key, ...outcome })
    setMaking(false)
  })
  useEffect(() => {
    if (key === undefined || key === last.key || isMaking) return
    behindSince.current ??= performance.now()
    const left = behindSince.current + longestMs - performance.now()
    const timer = setTimeout(attempt, last.key === undefined ? 0 : Math.min(pauseMs, left))
    return () => clearTimeout(timer)
  }, [key, last.key, isMaking, pauseMs, longestMs])
  return { value: last.value, error: last.error, isBehind: key === undefined || key !== last.key }
}
