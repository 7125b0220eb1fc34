import { and, eq, gt } from 'drizzle-orm'
import { sha256 } from '../../common/hash.js'
import type { Json } from '../../common/json.js'
import { type Limits, limitError } from '../../common/limits.js'
import { newId } from '../../store/id.js'
import { inBatches } from '../../store/queries.js'
import { deliveries } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { Call } from '../call.js'
import { sourceOf } from '../health/source.js'
import { select } from '../select.js'
import type { SelectedBy, Visit } from '../types.js'

export type NewDelivery = typeof deliveries.$inferInsert

/** Looks for a plugin's due deliveries now, without waiting for the next poll. */
export type Wake = (tenantId: string, plugin: string) => void

interface Event {
  point: string
  /** JSON text. */
  data: string
  /** 0 for the host's. A plugin's is one more than that of the event it was handling. */
  depth: number
  source: string
  dueAt: number
}

/** Tells visitors apart, for the count of failures, without keeping their addresses. */
function storedSource(tenantId: string, address = ''): string {
  return sha256(`${tenantId}/${sourceOf(address)}`).slice(0, 6)
}

/** Makes a delivery for each live listener. A preview is ignored, because what the host emits has really happened. */
function deliveriesOf(visit: Pick<Visit, SelectedBy>, event: Event): NewDelivery[] {
  const { tenant } = visit
  const eventId = newId()
  const rolloutId = tenant.points.get(event.point)?.rollout?.id
  return select({ ...visit, preview: null }, event.point).map(({ name, side }) => ({
    ...event,
    tenantId: tenant.id,
    eventId,
    plugin: name,
    rolloutId: side === 'rollout' ? rolloutId : null,
  }))
}

export function hostEventDeliveries(
  visit: Pick<Visit, SelectedBy> & { address?: string },
  point: string,
  value: unknown,
  now: number,
): NewDelivery[] {
  const { id, limits } = visit.tenant
  const data = JSON.stringify(value ?? null)
  const rows = deliveriesOf(visit, { point, data, depth: 0, source: storedSource(id, visit.address), dueAt: now })
  if (rows.length && Buffer.byteLength(data) > limits.eventBytes) {
    throw limitError('eventBytes', limits.eventBytes, `The event "${point}" is too large`)
  }
  return rows
}

/** Makes the deliveries of a plugin's own event, to the tenant's other plugins. Throws `event-cycle`. */
export function pluginEventDeliveries(
  { visit, plugin, delivery }: Call,
  name: string,
  data: Json,
  now: number,
): NewDelivery[] {
  if (plugin.side === 'preview') return []
  const { id, limits } = visit.tenant
  const depth = (delivery?.depth ?? 0) + 1
  const rows = deliveriesOf(visit, {
    point: `custom:${name.toLowerCase()}`,
    data: JSON.stringify(data),
    depth,
    source: delivery?.source ?? storedSource(id, visit.address),
    dueAt: now,
  }).filter((row) => row.plugin !== plugin.name)
  if (rows.length && depth > limits.eventDepth) {
    const what = `The event "${name}" follows from too many others, as in a cycle`
    throw limitError('eventDepth', limits.eventDepth, what, { code: 'event-cycle' })
  }
  return rows
}

/**
 * Stores deliveries, which must all have the same tenant and depth. The quota applies separately to the host's events
 * and to plugins' events, so that a flood from a plugin never makes the host lose one.
 */
export async function enqueue(tx: Db, rows: NewDelivery[], { queuedEvents }: Limits): Promise<void> {
  const [first] = rows
  if (!first) return
  const sameOrigin = (first.depth ? gt : eq)(deliveries.depth, 0)
  const waiting = and(eq(deliveries.tenantId, first.tenantId), eq(deliveries.state, 'pending'), sameOrigin)
  if ((await tx.$count(deliveries, waiting)) + rows.length > queuedEvents) {
    throw limitError('queuedEvents', queuedEvents, 'Too many events are waiting', { code: 'quota-exceeded' })
  }
  for (const batch of inBatches(rows)) await tx.insert(deliveries).values(batch)
}
