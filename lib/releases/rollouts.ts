import { StandinError } from '../common/errors.js'
import type { Author, Records } from '../records/types.js'
import { newId } from '../store/id.js'
import type { Rollout } from '../store/schema.js'
import { auditDetails, recordRolloutEnd } from './audit-details.js'
import { choose, type RequestedPlugin } from './choose.js'
import { editPoint, type PointChange, type Target } from './edit.js'
import type { PointState } from './read.js'
import { refuseOff, refuseOffPoint } from './refuse-off.js'
import { allChoices, makeLive, saveRevision } from './state.js'

function checkPercent(percent: number): void {
  if (Number.isInteger(percent) && percent >= 0 && percent <= 100) return
  throw new StandinError('invalid-input', `A rollout's percentage is a whole number from 0 to 100, not ${percent}.`)
}

function requireRollout({ point, activation }: PointChange): Rollout {
  if (!activation.rollout) throw new StandinError('conflict', `No rollout is running at "${point.id}".`)
  return activation.rollout
}

/** Starts a rollout. It replaces one that is running, and divides the visitors anew. */
export function startRollout(
  records: Records,
  by: Author,
  request: Target & { plugins: RequestedPlugin[]; percent: number },
): Promise<PointState> {
  return editPoint(records, by, request, async (change) => {
    const { point, activation, record } = change
    const { percent } = request
    checkPercent(percent)
    const plugins = await choose(change, point, request.plugins, allChoices(activation).reverse())
    refuseOffPoint(change, point.id)
    refuseOff(change, point.id, plugins, activation.plugins)
    await saveRevision(change, activation, { rollout: { id: newId(), percent, plugins, startedAt: records.now() } })
    await recordRolloutEnd(change, 'Another rollout took its place.')
    await record('rollout.start', point.id, { percent, ...auditDetails(plugins, activation.plugins) })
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
    await saveRevision(change, change.activation, { rollout: { ...requireRollout(change), percent } })
    await change.record('rollout.adjust', change.point.id, { percent })
  })
}

export function promoteRollout(records: Records, by: Author, target: Target): Promise<PointState> {
  return editPoint(records, by, target, async (change) => {
    const { plugins } = requireRollout(change)
    refuseOffPoint(change, change.point.id)
    refuseOff(change, change.point.id, plugins, change.activation.plugins)
    await makeLive(change, change.activation, plugins)
    await change.record('rollout.promote', change.point.id, auditDetails(plugins, change.activation.plugins))
  })
}

/** Returns everyone to the stable side. `failure` says why, where the rollout ends because it kept failing. */
export async function endRollout(change: PointChange, failure?: string): Promise<void> {
  const { records, tx, tenantId, actor, point, activation, record } = change
  const { plugins } = requireRollout(change)
  await saveRevision(change, activation, { rollout: null })
  if (failure) await record('rollout.abort', point.id, { reason: failure, ...auditDetails(plugins) })
  else await record('rollout.stop', point.id, auditDetails(plugins))
  const stopped = plugins.map(({ name, version }) => ({ name, version }))
  const data = { point: point.id, plugins: stopped, by: actor, reason: failure ?? null }
  await records.notify(tx, { type: 'rollout.stopped', tenantId, data })
}

export function stopRollout(records: Records, by: Author, target: Target): Promise<PointState> {
  return editPoint(records, by, target, (change) => endRollout(change))
}

export async function abortRollout(
  records: Records,
  by: Author,
  { point, rolloutId, reason }: { point: string; rolloutId: string; reason: string },
): Promise<void> {
  await editPoint(records, by, { point }, async (change) => {
    if (change.activation.rollout?.id === rolloutId) await endRollout(change, reason)
  })
}
