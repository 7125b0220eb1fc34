import { and, count, desc, eq, lt, or, type SQL } from 'drizzle-orm'
import { StandinError } from '../../common/errors.js'
import { writeAudit } from '../../records/audit.js'
import { contains, keepNewest, mapPage, readPage } from '../../store/queries.js'
import { deliveries } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { DeliveryRow } from '../call.js'
import type { Deliveries, Delivery } from '../reports.js'
import type { Parts } from '../types.js'

const KEPT_MS = 30 * 24 * 3_600_000
const hasFailed = eq(deliveries.state, 'failed')

function toDelivery(row: DeliveryRow): Delivery {
  const { id, eventId, point, plugin, state, attempts, createdAt, dueAt, errorCode, errorMessage } = row
  const error = errorCode === null ? null : { code: errorCode, message: errorMessage ?? '' }
  return { id, eventId, point, plugin, data: JSON.parse(row.data), state, attempts, error, createdAt, dueAt }
}

export function createDeliveries({ store, now }: Parts): Deliveries {
  type Change = (tx: Db, chosen: SQL | undefined) => Promise<unknown[]>

  function changeFailed(action: string, change: Change): Deliveries['replay'] {
    return (tenantId, id, actor) =>
      store.of(tenantId).transaction(`events:${tenantId}`, async (tx) => {
        const chosen = and(
          eq(deliveries.tenantId, tenantId),
          hasFailed,
          id === undefined ? undefined : eq(deliveries.id, id),
        )
        const { length } = await change(tx, chosen)
        if (id !== undefined && !length) {
          throw new StandinError('not-found', `The failed list has no delivery ${JSON.stringify(id)}.`)
        }
        if (length) await writeAudit(tx, { tenantId, actor, action, subject: id ?? 'all', details: { count: length } })
        return length
      })
  }

  return {
    async list(tenantId, query) {
      const { state, cursor, search } = query
      const wanted = and(
        eq(deliveries.tenantId, tenantId),
        state && eq(deliveries.state, state),
        cursor ? lt(deliveries.id, cursor) : undefined,
        or(
          ...[deliveries.plugin, deliveries.point, deliveries.eventId, deliveries.errorMessage].map((column) =>
            contains(column, search),
          ),
        ),
      )
      const page = await readPage(
        query,
        (rows) => store.db.select().from(deliveries).where(wanted).orderBy(desc(deliveries.id)).limit(rows),
        ({ id }) => id,
      )
      return mapPage(page, toDelivery)
    },
    replay: changeFailed('delivery.replay', (tx, chosen) =>
      tx
        .update(deliveries)
        .set({ state: 'pending', attempts: 0, dueAt: now() })
        .where(chosen)
        .returning({ id: deliveries.id }),
    ),
    discard: changeFailed('delivery.discard', (tx, chosen) =>
      tx.delete(deliveries).where(chosen).returning({ id: deliveries.id }),
    ),
  }
}

/** A failed delivery is kept for 30 days, and a tenant keeps its newest `queuedEvents`. */
export async function trimFailedLists({ store: { db }, records, now }: Parts): Promise<void> {
  await db.delete(deliveries).where(and(hasFailed, lt(deliveries.dueAt, now() - KEPT_MS)))
  const lists = await db
    .select({ tenantId: deliveries.tenantId, size: count() })
    .from(deliveries)
    .where(hasFailed)
    .groupBy(deliveries.tenantId)
  for (const { tenantId, size } of lists) {
    const kept = records.lookup.byId(tenantId)?.limits.queuedEvents ?? size
    if (size <= kept) continue
    await keepNewest(db, deliveries.id, and(eq(deliveries.tenantId, tenantId), hasFailed), kept)
  }
}
