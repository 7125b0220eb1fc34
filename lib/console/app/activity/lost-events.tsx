import type { ReactNode } from 'react'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Notice } from '../ui/feedback.js'

const CODE = 'event-lost'
const SHOWN = 3

/** The newest losses in the tenant's log. A lost event was never stored, so the list of failed events cannot hold it. */
export function LostEventsNotice(): ReactNode {
  const { tenant } = useTenant()
  const query = { q: CODE, level: 'error', limit: 50 } as const
  const { data } = useApi('GET /tenants/{tenant}/logs', { tenant, query }, { live: true })
  // Each listener of an event has a line with the same message.
  const messages = [...new Set(data?.items.filter(({ code }) => code === CODE).map(({ message }) => message))]
  if (!messages.length) return null
  return (
    <Notice tone="warn" title="Some events never reached your plugins">
      {messages.slice(0, SHOWN).map((message) => (
        <p key={message}>{message}</p>
      ))}
      <p className="muted">These cannot be replayed. For the full list, search the logs for {CODE}.</p>
    </Notice>
  )
}
