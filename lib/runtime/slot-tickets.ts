/**
 * A slot's data and its guards are in the host's components, which do not run before a POST. So each form in a slot
 * carries a sealed ticket, which shows that this visitor was given this plugin here, and with what data.
 */
import type { Json } from '../common/json.js'
import type { RouteParams } from '../points/types.js'
import type { Parts } from './types.js'

export interface Ticket {
  pointId: string
  plugin: string
  /** The slot's data, as the point's schema let it through. */
  data: Json
  /** How many slots of this point the page had rendered before this one. */
  position: number
  userId: string | null
  /** The page that showed the slot, if that is a point. Its access rule applies wherever the form is posted. */
  page?: { pointId: string; params: RouteParams; search: string }
}

export interface Tickets {
  seal(tenantId: string, ticket: Ticket): string
  /** Undefined when it is forged, expired or another tenant's, or was given to another signed-in visitor. */
  open(tenantId: string, userId: string | undefined, sealed: string): Ticket | undefined
}

const HOUR_MS = 60 * 60_000
const LIFETIME_HOURS = 24

export function createTickets({ records, now }: Pick<Parts, 'records' | 'now'>): Tickets {
  // The expiry is rounded up to a whole hour, so that two renders give the same ticket.
  const expiry = (): number => (Math.ceil(now() / HOUR_MS) + LIFETIME_HOURS) * HOUR_MS
  return {
    seal: (tenantId, ticket) => records.vault.tickets.seal(tenantId, { ...ticket, expiresAt: expiry() }),
    open(tenantId, userId, sealed) {
      const ticket = records.vault.tickets.open(tenantId, sealed) as (Ticket & { expiresAt: number }) | undefined
      const isValid = ticket && ticket.expiresAt > now() && (ticket.userId === null || ticket.userId === userId)
      return isValid ? ticket : undefined
    },
  }
}
