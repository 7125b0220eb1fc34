import { and, eq, inArray, lte, sql } from 'drizzle-orm'
import { type ErrorCode, StandinError } from '../../common/errors.js'
import type { LivePlugin, LiveTenant } from '../../records/live.js'
import { deliveries } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { DeliveryRow } from '../call.js'
import type { Caller } from '../caller.js'
import { loggable } from '../health/mask.js'
import type { Parts } from '../types.js'
import { visitWithoutRequest } from '../visit.js'

/** What a lease allows beyond the guest's own limits, for loading, queueing and the commit. */
const LEASE_MARGIN_MS = 5000
const LONGEST_BACKOFF_MS = 3_600_000
const POSTPONE_MS = 5000
/** With these errors the listener was not at fault, so the delivery is postponed and no attempt is used up. */
const POSTPONING: ErrorCode[] = ['plugin-suspended', 'switched-off', 'overloaded', 'store-unavailable', 'store-full']

export function isDue(now: number): ReturnType<typeof and> {
  return and(eq(deliveries.state, 'pending'), lte(deliveries.dueAt, now))
}

/** Leases the oldest due delivery, by moving its `dueAt` ahead. If this server dies, the delivery falls due again. */
function claim(db: Db, { id, limits }: LiveTenant, plugin: string, now: number): Promise<DeliveryRow | undefined> {
  const oldest = db
    .select({ id: deliveries.id })
    .from(deliveries)
    .where(and(eq(deliveries.tenantId, id), eq(deliveries.plugin, plugin), isDue(now)))
    .orderBy(deliveries.id)
    .limit(1)
  // `isDue` is repeated, because PostgreSQL rechecks the outer condition if another server got to the row first.
  return db
    .update(deliveries)
    .set({ dueAt: now + limits.initCpuMs + limits.wallMs + LEASE_MARGIN_MS, attempts: sql`${deliveries.attempts} + 1` })
    .where(and(inArray(deliveries.id, oldest), isDue(now)))
    .returning()
    .get()
}

/**
 * Finds the version that is active now, so that a fix applies to retries. `Caller` refuses one that is switched off.
 */
function listenerOf(tenant: LiveTenant, { point, plugin, rolloutId }: DeliveryRow): LivePlugin | undefined {
  const { plugins = [], rollout } = (tenant.activated ?? tenant.points).get(point) ?? {}
  const candidates = rollout?.id === rolloutId ? rollout.plugins : plugins
  return candidates.find(({ name }) => name === plugin)
}

function afterFailure(
  { attempts }: DeliveryRow,
  code: ErrorCode,
  mostAttempts: number,
  now: number,
): Partial<DeliveryRow> {
  if (POSTPONING.includes(code)) return { attempts: attempts - 1, dueAt: now + POSTPONE_MS }
  if (attempts >= mostAttempts || code === 'event-cycle') return { state: 'failed', dueAt: now }
  return { dueAt: now + Math.min(1000 * 5 ** (attempts - 1), LONGEST_BACKOFF_MS) }
}

async function attempt(caller: Caller, tenant: LiveTenant, delivery: DeliveryRow): Promise<StandinError | undefined> {
  const plugin = listenerOf(tenant, delivery)
  if (!plugin)
    return new StandinError('unknown-plugin', `"${delivery.plugin}" no longer listens to "${delivery.point}".`)
  const outcome = await caller.call({
    visit: visitWithoutRequest(tenant, delivery.source),
    point: { id: delivery.point, kind: 'event' },
    plugin,
    operation: 'on',
    data: () => JSON.parse(delivery.data),
    delivery,
  })
  if (outcome.type !== 'failed') return undefined
  return new StandinError(outcome.error.code, loggable(outcome.error.message, plugin, tenant.limits))
}

/** Runs the oldest delivery that is due for a plugin. Gives whether another should be tried at once. */
export async function deliverNext(parts: Parts, caller: Caller, tenantId: string, plugin: string): Promise<boolean> {
  const { store, records, now } = parts
  const tenant = records.lookup.byId(tenantId)
  const delivery = tenant && !tenant.suspended && (await claim(store.db, tenant, plugin, now()))
  if (!delivery) return false
  // A success has removed the delivery, in the same transaction as its writes.
  const error = await attempt(caller, tenant, delivery)
  if (!error) return true
  const next = afterFailure(delivery, error.code, tenant.limits.eventAttempts, now())
  await store.db
    .update(deliveries)
    .set({ ...next, errorCode: error.code, errorMessage: error.message })
    .where(and(eq(deliveries.id, delivery.id), eq(deliveries.dueAt, delivery.dueAt)))
  return !POSTPONING.includes(error.code)
}
