import { and, eq, lte } from 'drizzle-orm'
import { isStandinError, StandinError } from '../common/errors.js'
import { SYSTEM } from '../records/audit.js'
import { isoTime } from '../records/time.js'
import type { Author, Records } from '../records/types.js'
import { schedules } from '../store/schema.js'
import { findNewest } from '../versions/versions.js'
import { auditDetails, recordRolloutEnd } from './audit-details.js'
import { choose, type RequestedPlugin } from './choose.js'
import { editPoint, type PointChange, type Target } from './edit.js'
import { moveList } from './latest.js'
import type { PointState } from './read.js'
import { refuseOff } from './refuse-off.js'
import { allChoices, atPoint, makeLive, saveRevision } from './state.js'

const MOST_PER_POINT = 50
const MOST_PER_PASS = 100

/**
 * Schedules an activation for `at`, in milliseconds since the epoch. Its plugins are checked now, and cannot be deleted
 * while the schedule waits.
 */
export function schedule(
  records: Records,
  by: Author,
  request: Target & { plugins: RequestedPlugin[]; at: number },
): Promise<PointState> {
  return editPoint(records, by, request, async (change) => {
    const { tx, tenantId, actor, point, activation, record } = change
    const { at } = request
    if (!(new Date(at).getTime() > records.now())) {
      throw new StandinError('invalid-input', `The time must be in the future. It is now ${isoTime(records.now())}.`)
    }
    if ((await tx.$count(schedules, atPoint(schedules, activation))) >= MOST_PER_POINT) {
      throw new StandinError('quota-exceeded', `"${point.id}" has ${MOST_PER_POINT} schedules. Cancel one first.`)
    }
    const plugins = await choose(change, point, request.plugins, allChoices(activation))
    refuseOff(change, point.id, plugins, activation.plugins)
    await tx.insert(schedules).values({ tenantId, point: point.id, at, plugins, createdBy: actor })
    await saveRevision(change, activation)
    await record('schedule.create', point.id, { at: isoTime(at), ...auditDetails(plugins, activation.plugins) })
  })
}

async function removeSchedule(
  { tx, activation }: PointChange,
  id: string,
): Promise<typeof schedules.$inferSelect | undefined> {
  return tx
    .delete(schedules)
    .where(and(atPoint(schedules, activation), eq(schedules.id, id)))
    .returning()
    .get()
}

export function cancelSchedule(records: Records, by: Author, target: Target & { id: string }): Promise<PointState> {
  return editPoint(records, by, target, async (change) => {
    const taken = await removeSchedule(change, target.id)
    if (!taken) throw new StandinError('not-found', 'There is no such schedule. It may have been applied already.')
    await saveRevision(change, change.activation)
    await change.record('schedule.cancel', taken.point, { at: isoTime(taken.at), ...auditDetails(taken.plugins) })
  })
}

/** Applies a schedule that is due. Every server tries to, and the one whose transaction deletes the row does it. */
async function applySchedule(change: PointChange, id: string): Promise<void> {
  const { records, tx, tenantId, activation, record } = change
  const taken = await removeSchedule(change, id)
  if (!taken) return
  let { plugins } = taken
  for (const { name } of taken.plugins) {
    const newest = await findNewest(tx, tenantId, name)
    plugins = (newest && moveList(records, taken.point, plugins, newest)) ?? plugins
  }
  const details = { scheduledBy: taken.createdBy, ...auditDetails(plugins, activation.plugins) }
  try {
    await makeLive(change, activation, plugins, { madeBy: taken.createdBy })
  } catch (error) {
    // A schedule that exceeds a quota is dropped. Otherwise it would be retried for ever, ahead of other tenants'.
    if (!isStandinError(error, 'quota-exceeded')) throw error
    await saveRevision(change, activation)
    return record('schedule.fail', taken.point, { reason: error.message, ...details })
  }
  await recordRolloutEnd(change, 'A scheduled change went live.')
  await record('schedule.apply', taken.point, details)
}

export async function applyDueSchedules(records: Records): Promise<void> {
  const due = await records.store.db
    .select({ id: schedules.id, tenantId: schedules.tenantId, point: schedules.point })
    .from(schedules)
    .where(lte(schedules.at, records.now()))
    .orderBy(schedules.at, schedules.id)
    .limit(MOST_PER_PASS)
  for (const { id, tenantId, point } of due) {
    await editPoint(records, { tenantId, actor: SYSTEM }, { point }, (change) => applySchedule(change, id)).catch(
      (error) => {
        if (!isStandinError(error, 'not-found')) throw error
      },
    )
  }
}
