import type { CSSProperties, ReactNode } from 'react'
import type { OpenRequest, Posted } from '../../server/open-requests.js'

const STYLE: CSSProperties = { padding: '12px 16px', borderRadius: 8, background: '#fdecea', color: '#7f1d1d' }

/** How a POST to the page's own actions ended. It is empty if the POST was for a slot. */
export const postedToPage = ({ posted }: OpenRequest): Posted => (posted && !posted.slot ? posted : {})

/** Tells the visitor why a form could not be taken. */
export function postNotice(text: string | undefined): ReactNode {
  if (!text) return null
  return (
    <p role="alert" style={STYLE}>
      {text}
    </p>
  )
}
