import { isDeepStrictEqual } from 'node:util'
import { and, gte } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { Author, Records } from '../records/types.js'
import { type Choice, history } from '../store/schema.js'
import { auditDetails, recordRolloutEnd } from './audit-details.js'
import { choose, type RequestedPlugin } from './choose.js'
import { editPoint, type PointChange, type Target } from './edit.js'
import { readPrevious } from './previous.js'
import type { PointState } from './read.js'
import { refuseOff, refuseOffPoint } from './refuse-off.js'
import { allChoices, atPoint, makeLive } from './state.js'

/** Makes the choices live for everyone, and ends any rollout. Asking for what is live already changes nothing. */
export async function activateChoices(
  change: PointChange,
  plugins: Choice[],
  action = 'point.activate',
): Promise<void> {
  const { point, activation, record } = change
  refuseOff(change, point.id, plugins, activation.plugins)
  if (!activation.rollout && isDeepStrictEqual(plugins, activation.plugins) && !hasPinFallenBack(change)) return
  await makeLive(change, activation, plugins)
  await recordRolloutEnd(change, 'Something else was made live for everyone.')
  await record(action, point.id, auditDetails(plugins, activation.plugins))
}

/**
 * Whether a pinned shared version was taken back, so that an earlier one runs in its place. Pinning that earlier one
 * then looks like no change, but must be stored.
 */
function hasPinFallenBack({ stored, activation }: PointChange): boolean {
  return stored.plugins.some(
    ({ followsLatest, version }, index) => !followsLatest && version !== activation.plugins[index]?.version,
  )
}

export function activate(
  records: Records,
  by: Author,
  request: Target & { plugins: RequestedPlugin[] },
): Promise<PointState> {
  return editPoint(records, by, request, async (change) =>
    activateChoices(change, await choose(change, change.point, request.plugins, allChoices(change.activation))),
  )
}

/** Each rollback goes one step further back. During a rollout, the step back is to the stable side. */
export function rollBack(records: Records, by: Author, target: Target): Promise<PointState> {
  return editPoint(records, by, target, async (change) => {
    const { tx, point, activation, stored, record } = change
    const previous = await readPrevious(records, tx, stored)
    if (!previous) {
      throw new StandinError('nothing-to-roll-back', `"${point.id}" has no earlier activation to go back to.`)
    }
    refuseOffPoint(change, point.id)
    refuseOff(change, point.id, previous.plugins, activation.plugins)
    await tx
      .update(history)
      .set({ usedUp: true })
      .where(and(atPoint(history, activation), gte(history.revision, previous.revision)))
    await makeLive(change, activation, previous.plugins, { usedUp: true })
    await recordRolloutEnd(change, 'The point was rolled back.')
    await record('point.rollback', point.id, auditDetails(previous.plugins, activation.plugins))
  })
}
