import { eq } from 'drizzle-orm'
import { isStandinError } from '../common/errors.js'
import type { Change } from '../records/change.js'
import type { Records } from '../records/types.js'
import { activations, type Choice } from '../store/schema.js'
import type { VersionRow } from '../versions/versions.js'
import { fit } from './fit.js'
import { findPoint } from './points.js'
import { findUnreadable, openSecrets } from './settings.js'
import { makeLive, revise } from './state.js'

export function isBehind(choice: Choice, newest: VersionRow): boolean {
  return choice.followsLatest && choice.name === newest.name && choice.version < (newest.number ?? 0)
}

/** The choice at a newer version, on the terms that the admin set, or why it cannot move there. */
export function tryMove(
  { site, vault }: Records,
  pointId: string,
  choice: Choice,
  newest: VersionRow,
): { moved: Choice } | { reason: string } {
  const point = findPoint(site, pointId)
  if (!point) return { reason: 'The site no longer has this point.' }
  const secrets = openSecrets(vault, newest.tenantId, choice)
  // Moving would drop for good what the right server secret could still open.
  if (findUnreadable(choice, secrets).length) {
    return { reason: 'A secret setting cannot be decrypted. Enter it again.' }
  }
  try {
    return { moved: fit(vault, point, newest, { ...choice, settings: { ...choice.settings, ...secrets } }, choice) }
  } catch (error) {
    if (!isStandinError(error)) throw error
    return { reason: error.message }
  }
}

/** The list with its plugin moved to `newest`. Undefined when nothing in it follows, or may follow. */
export function moveList(records: Records, pointId: string, list: Choice[], newest: VersionRow): Choice[] | undefined {
  const choice = list.find((each) => isBehind(each, newest))
  const outcome = choice && tryMove(records, pointId, choice, newest)
  return outcome && 'moved' in outcome ? list.map((each) => (each === choice ? outcome.moved : each)) : undefined
}

/** A move is an activation like any other, so a rollback undoes it. During a rollout only its new side moves. */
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
    if (rollout) await revise(change, activation, { rollout: { ...rollout, plugins } })
    else await makeLive(change, activation, plugins)
    await record('point.follow', point, { name: newest.name, version: newest.number })
  }
}
