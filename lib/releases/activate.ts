import { isDeepStrictEqual } from 'node:util'
import { and, eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { Author, Records } from '../records/types.js'
import { history } from '../store/schema.js'
import { choose, type Wish } from './choose.js'
import { editPoint, type Target } from './edit.js'
import type { PointState } from './read.js'
import { refuseOff, refuseOffPoint } from './refuse-off.js'
import { allChoices, atPoint, auditDetails, makeLive, readPrevious, revise } from './state.js'

/** Ends a rollout that is running. Asking for what is live already changes nothing. */
export function activate(records: Records, by: Author, request: Target & { plugins: Wish[] }): Promise<PointState> {
  return editPoint(records, by, request, async (change) => {
    const { point, activation, record } = change
    const plugins = await choose(change, point, request.plugins, allChoices(activation))
    refuseOff(change, point.id, plugins, activation.plugins)
    if (!activation.rollout && isDeepStrictEqual(plugins, activation.plugins)) return
    await makeLive(change, activation, plugins)
    await record('point.activate', point.id, auditDetails(plugins))
  })
}

/** Each rollback goes one step further back. During a rollout, the step back is to the stable side. */
export function rollBack(records: Records, by: Author, target: Target): Promise<PointState> {
  return editPoint(records, by, target, async (change) => {
    const { tx, point, activation, record } = change
    const previous = activation.rollout ? activation : await readPrevious(tx, activation)
    if (!previous) {
      throw new StandinError('nothing-to-roll-back', `"${point.id}" has no earlier activation to go back to.`)
    }
    refuseOffPoint(change, point.id)
    refuseOff(change, point.id, previous.plugins, activation.plugins)
    await tx.delete(history).where(and(atPoint(history, activation), eq(history.revision, previous.revision)))
    await revise(change, activation, { plugins: previous.plugins, rollout: null })
    await record('point.rollback', point.id, auditDetails(previous.plugins))
  })
}
