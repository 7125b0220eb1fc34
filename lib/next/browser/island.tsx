'use client'

import { useRouter } from 'next/navigation'
import { createElement, type ReactNode, useEffect, useMemo, useRef } from 'react'
import type { IslandProps } from '../../render/to-react.js'

/**
 * An island is a React root of its own, so that its crash cannot reach the host's tree. When the server sends other
 * props or markup, it starts afresh.
 */
export function Island(island: IslandProps & { script: string }): ReactNode {
  const json = JSON.stringify(island)
  return <Root key={json} json={json} />
}

function Root({ json }: { json: string }): ReactNode {
  const island = useMemo((): IslandProps & { script: string } => JSON.parse(json), [json])
  // React writes the markup again whenever this object is another.
  const markup = useMemo(() => ({ __html: island.html }), [island])
  const element = useRef<HTMLElement>(null)
  const router = useRef(useRouter())

  useEffect(() => {
    const left = new AbortController()
    const container = element.current as HTMLElement
    import('./hydrate.js')
      .then(({ hydrate }) => hydrate(container, island, router.current, left.signal))
      .catch((error) => console.error(error))
    return () => left.abort()
  }, [island])

  return createElement('standin-island', { ref: element, dangerouslySetInnerHTML: markup })
}
