import { eq } from 'drizzle-orm'
import type { Change } from '../records/change.js'
import { isSamePlugin } from '../records/shared.js'
import type { Records } from '../records/types.js'
import { activations, type Choice } from '../store/schema.js'
import type { VersionRow } from '../versions/versions.js'
import { tryMove } from './fit.js'
import { makeLive, saveRevision } from './state.js'

export function isBehind(choice: Choice, newest: VersionRow): boolean {
  return choice.followsLatest && isSamePlugin(choice, newest) && choice.version < (newest.number ?? 0)
}

/**
 * Gives the list with its follower of this plugin moved to `newest`, or undefined if it has none or that cannot move.
 */
export function moveList(records: Records, pointId: string, list: Choice[], newest: VersionRow): Choice[] | undefined {
  const choice = list.find((each) => isBehind(each, newest))
  const outcome = choice && tryMove(records, pointId, choice, newest)
  return outcome && 'moved' in outcome ? list.map((each) => (each === choice ? outcome.moved : each)) : undefined
}

/**
 * Moves the tenant's activations that follow the latest version to `newest`. A move is an activation like any other, so
 * a rollback undoes it. During a rollout, only the new side moves.
 */
export async function followLatest(change: Change, newest: VersionRow): Promise<void> {
  const { records, tx, tenantId, record } = change
  for (const activation of await tx.select().from(activations).where(eq(activations.tenantId, tenantId))) {
    const { point, rollout } = activation
    const list = (rollout ?? activation).plugins
    const choice = list.find((each) => isBehind(each, newest))
    if (!choice) continue
    const outcome = tryMove(records, point, choice, newest)
    if ('reason' in outcome) {
      const data = { point, plugin: newest.name, version: newest.number ?? 0, shared: false, reason: outcome.reason }
      await records.notify(tx, { type: 'version.waiting', tenantId, data })
      continue
    }
    const plugins = list.map((each) => (each === choice ? outcome.moved : each))
    if (rollout) await saveRevision(change, activation, { rollout: { ...rollout, plugins } })
    else await makeLive(change, activation, plugins)
    await record('point.follow', point, { name: newest.name, version: newest.number })
  }
}
