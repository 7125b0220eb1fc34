'use client'

import { useParams, usePathname, useRouter, useSearchParams } from 'next/navigation'
import { createElement, type ReactNode, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react'
import { TREE_PROP } from '../protocol/client.js'
import { TICKET_MARK } from '../protocol/forms.js'
import { lendFirstBox } from './boxless.js'
import type { Props, Update } from './hydrate.js'
import { withOutlets } from './outlet-markup.js'
import { Boxes, OutletContents } from './outlets.js'

/**
 * An island is a React root of its own, so that its crash cannot reach the host's tree. It keeps its state when the
 * server renders the page again, and starts afresh when that brings other code. One that was made with `island()`
 * also starts afresh with other props, while client components are given the new ones, as in Next.
 */
export function Island(island: Props): ReactNode {
  const identity = TREE_PROP in island.props ? [] : [island.name, island.props]
  return <Root key={JSON.stringify([island.script, island.scope?.scope, ...identity])} {...island} />
}

function Root(given: Props): ReactNode {
  // The first markup is kept for good. Generated ids differ in each render, and React would write new markup over the
  // hydrated island.
  const [{ island, markup }] = useState({ island: given, markup: { __html: given.html } })
  const element = useRef<HTMLElement>(null)
  const [pathname, params, searchParams] = [usePathname(), useParams(), useSearchParams()]
  const route = useMemo(() => ({ pathname, params, searchParams }), [pathname, params, searchParams])
  const first = useRef({ router: useRouter(), route, boxes: new Boxes() })
  const [hydrated, setHydrated] = useState<{ update: Update | undefined }>()

  useLayoutEffect(() => {
    const container = element.current as HTMLElement
    container.style.display = 'contents'
    lendFirstBox(container)
  }, [])

  useEffect(() => {
    const unmounted = new AbortController()
    const container = element.current as HTMLElement
    import('./hydrate.js')
      .then(({ hydrate }) => hydrate(container, island, first.current, unmounted.signal))
      .then((update) => setHydrated({ update }))
      .catch((error) => console.error(error))
    return () => unmounted.abort()
  }, [island])

  const hasChanged = useRef(false)
  useEffect(() => {
    // An update that comes before hydration has ended makes React discard the server's HTML, so none is sent until
    // something has changed.
    hasChanged.current ||= given.props !== island.props || route !== first.current.route
    if (hasChanged.current) hydrated?.update?.(given.props, route)
  }, [hydrated, island, given.props, route])

  const style = island.hasNonce ? undefined : { display: 'contents' }
  const { outlets } = given
  const attributes = { ref: element, style, [TICKET_MARK]: given.ticket }
  // Only the server renders the outlets in place. React does not compare the content of an element that is given HTML.
  const container =
    outlets && typeof window === 'undefined'
      ? createElement('standin-island', attributes, withOutlets(given.html, outlets))
      : createElement('standin-island', {
          ...attributes,
          dangerouslySetInnerHTML: markup,
          suppressHydrationWarning: true,
        })
  return (
    <>
      {container}
      {outlets && <OutletContents boxes={first.current.boxes} island={element} outlets={outlets} />}
    </>
  )
}
