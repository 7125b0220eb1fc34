/** Changing one plugin of an activation, which the API takes only as a whole list. */

import type { ActivePlugin, Choice, Point } from '../../api/schemas/points.js'
import { isStandinError, StandinError } from '../../common/errors.js'
import { pluginKey } from '../../common/plugin-key.js'
import { didYouMean } from '../../common/suggest.js'
import { usageError } from '../failure.js'
import type { Report } from '../terminal.js'
import type { Connection, OnlineOptions } from './connection.js'

export interface ReleaseOptions extends OnlineOptions {
  point?: string[]
  endRollout?: boolean
}

export interface Plan {
  point: Point
  plugins: Choice[]
  /** What changes besides what was asked for. */
  notes: string[]
}

/** The points to change: those of `--point`, which must be among `possible`, or else all of these. */
export async function readPoints(
  { api, tenant }: Connection,
  possible: string[],
  options: ReleaseOptions,
): Promise<Point[]> {
  const ids = [...new Set(options.point?.map((id) => id.toLowerCase()) ?? possible)]
  const stray = ids.find((id) => !possible.includes(id))
  if (stray) {
    throw usageError(
      `"${stray}" is not among the plugin's points: ${possible.join(', ')}.${didYouMean(stray, possible)}`,
    )
  }
  const points = await Promise.all(ids.map((point) => api('GET /tenants/{tenant}/points/{point}', { tenant, point })))
  const rolling = points.find(({ rollout }) => rollout)
  if (rolling && !options.endRollout) {
    throw new StandinError('conflict', `A rollout is running at ${rolling.id}. To end it, add --end-rollout.`)
  }
  return points
}

/** The choice that leaves an active plugin as it is. Its secret settings are left out, which keeps them. */
export function unchanged({ name, shared, version, followsLatest, heldBack, settings, grant }: ActivePlugin): Choice {
  return { name, shared, version: followsLatest && !heldBack ? 'latest' : version, settings, grant }
}

export function heldBackNotes(others: ActivePlugin[]): string[] {
  return others
    .filter(({ heldBack }) => heldBack)
    .map(({ name, version }) => `${name} is now pinned to version ${version}, since its newest awaits approval.`)
}

export function liveText({ plugins }: Point): string {
  const labels = plugins.map(
    ({ version, followsLatest, ...plugin }) =>
      `${pluginKey(plugin)}@${version}${followsLatest ? ' (follows latest)' : ''}`,
  )
  return labels.join(', ') || 'the original'
}

export function liveReport(points: Point[], notes: string[] = []): Report {
  return {
    json: { points: points.map(({ id, revision, plugins }) => ({ id, revision, plugins })), notes },
    lines: [...points.map((point) => `Live at ${point.id}: ${liveText(point)}`), ...notes],
  }
}

/** Each point's revision goes along, so a change that someone else made meanwhile is a conflict and is not lost. */
export async function release({ api, tenant }: Connection, plans: Plan[]): Promise<Report> {
  const changed: Point[] = []
  for (const { point, plugins } of plans) {
    const input = { tenant, point: point.id, body: { plugins, revision: point.revision } }
    try {
      changed.push(await api('PUT /tenants/{tenant}/points/{point}', input))
    } catch (error) {
      if (!isStandinError(error)) throw error
      throw new StandinError(error.code, [...liveReport(changed).lines, `${point.id}: ${error.message}`].join('\n'))
    }
  }
  return liveReport(
    changed,
    plans.flatMap(({ notes }) => notes),
  )
}
