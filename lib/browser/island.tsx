'use client'

import { useRouter } from 'next/navigation'
import { createElement, type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react'
import { TICKET_MARK } from '../protocol/forms.js'
import { lendFirstBox } from './boxless.js'
import type { Props } from './hydrate.js'

/**
 * An island is a React root of its own, so that its crash cannot reach the host's tree. It keeps its state when the
 * server renders the page again, and starts afresh when that brings other code or other props.
 */
export function Island(island: Props): ReactNode {
  return <Root key={JSON.stringify([island.script, island.scope, island.name, island.props])} {...island} />
}

function Root(given: Props): ReactNode {
  // Generated ids differ in each render, and React would write any other markup over the living island.
  const [{ island, markup }] = useState({ island: given, markup: { __html: given.html } })
  const element = useRef<HTMLElement>(null)
  const router = useRef(useRouter())

  useLayoutEffect(() => {
    const container = element.current as HTMLElement
    container.style.display = 'contents'
    lendFirstBox(container)
  }, [])

  useEffect(() => {
    const left = new AbortController()
    const container = element.current as HTMLElement
    import('./hydrate.js')
      .then(({ hydrate }) => hydrate(container, island, router.current, left.signal))
      .catch((error) => console.error(error))
    return () => left.abort()
  }, [island])

  const style = island.hasNonce ? undefined : { display: 'contents' }
  return createElement('standin-island', {
    ref: element,
    style,
    [TICKET_MARK]: given.ticket,
    dangerouslySetInnerHTML: markup,
  })
}
