import { createHash } from 'node:crypto'
import type { LiveActivation, LivePlugin } from '../records/live.js'
import type { SelectedBy, Visit } from './types.js'

const NONE: LivePlugin[] = []

/** Gives a number from 0 up to 100. It does not depend on the percentage, so raising that only ever adds visitors. */
function rolloutPosition(visitorKey: string, rolloutId: string): number {
  return (createHash('sha1').update(`${rolloutId}:${visitorKey}`).digest().readUInt32BE() / 2 ** 32) * 100
}

function sideFor({ plugins, rollout }: LiveActivation, visitorKey: string | null): LivePlugin[] {
  return rollout && visitorKey && rolloutPosition(visitorKey, rollout.id) < rollout.percent ? rollout.plugins : plugins
}

export function select({ tenant, visitorKey, preview }: Pick<Visit, SelectedBy>, pointId: string): LivePlugin[] {
  const previewed = preview?.points.get(pointId)
  if (previewed) return previewed
  const activation = tenant.points.get(pointId)
  return activation ? sideFor(activation, visitorKey) : NONE
}
