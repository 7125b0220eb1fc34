import { StandinError } from '../common/errors.js'
import type { Author, Records } from '../records/types.js'
import { newId } from '../store/id.js'
import type { Rollout } from '../store/schema.js'
import { choose, type Wish } from './choose.js'
import { editPoint, type PointChange, type Target } from './edit.js'
import type { PointState } from './read.js'
import { allChoices, auditDetails, makeLive, revise } from './state.js'

function checkPercent(percent: number): void {
  if (Number.isInteger(percent) && percent >= 0 && percent <= 100) return
  throw new StandinError('invalid-input', `A rollout's percentage is a whole number from 0 to 100, not ${percent}.`)
}

function running({ point, activation }: PointChange): Rollout {
  if (!activation.rollout) throw new StandinError('conflict', `No rollout is running at "${point.id}".`)
  return activation.rollout
}

/** Replaces a rollout that is running, and divides the visitors anew. */
export function startRollout(
  records: Records,
  by: Author,
  request: Target & { plugins: Wish[]; percent: number },
): Promise<PointState> {
  return editPoint(records, by, request, async (change) => {
    const { point, activation, record } = change
    const { percent } = request
    checkPercent(percent)
    const plugins = await choose(change, point, request.plugins, allChoices(activation).reverse())
    await revise(change, activation, { rollout: { id: newId(), percent, plugins, startedAt: records.now() } })
    await record('rollout.start', point.id, { percent, ...auditDetails(plugins) })
  })
}

export function adjustRollout(
  records: Records,
  by: Author,
  request: Target & { percent: number },
): Promise<PointState> {
  return editPoint(records, by, request, async (change) => {
    const { percent } = request
    checkPercent(percent)
    await revise(change, change.activation, { rollout: { ...running(change), percent } })
    await change.record('rollout.adjust', change.point.id, { percent })
  })
}

export function promoteRollout(records: Records, by: Author, target: Target): Promise<PointState> {
  return editPoint(records, by, target, async (change) => {
    const { plugins } = running(change)
    await makeLive(change, change.activation, plugins)
    await change.record('rollout.promote', change.point.id, auditDetails(plugins))
  })
}

export function stopRollout(records: Records, by: Author, target: Target): Promise<PointState> {
  return editPoint(records, by, target, async (change) => {
    const { plugins } = running(change)
    await revise(change, change.activation, { rollout: null })
    await change.record('rollout.stop', change.point.id, auditDetails(plugins))
  })
}

export async function abortRollout(
  records: Records,
  by: Author,
  { point, rolloutId, reason }: { point: string; rolloutId: string; reason: string },
): Promise<void> {
  await editPoint(records, by, { point }, async (change) => {
    const { rollout } = change.activation
    if (rollout?.id !== rolloutId) return
    await revise(change, change.activation, { rollout: null })
    await change.record('rollout.abort', point, { reason, ...auditDetails(rollout.plugins) })
  })
}
