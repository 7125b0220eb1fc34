'use client'

import Link from 'next/link'
import { useState } from 'react'

/** A link to whatever is typed, so that a test prefetches only the page that it is about. */
export function LinkTo() {
  const [href, setHref] = useState('')
  const [prefetch, setPrefetch] = useState()
  return (
    <footer>
      <input aria-label="Whole" type="checkbox" onChange={() => setPrefetch(true)} />
      <input aria-label="Address" onChange={({ target }) => setHref(target.value)} />
      {href && (
        <Link href={href} prefetch={prefetch}>
          Go
        </Link>
      )}
    </footer>
  )
}
