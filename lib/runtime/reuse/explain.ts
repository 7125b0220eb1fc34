import type { ReuseReport } from '../../common/reuse.js'
import type { PointDescription } from '../../points/description.js'
import type { LivePlugin, LiveTenant } from '../../records/live.js'
import { reportReuse, type Taken } from '../../sandbox/taken.js'
import { programOf } from '../run-guest.js'
import { runOnSample } from '../sample-run.js'
import type { Parts } from '../types.js'
import type { Renders } from './renders.js'

export interface PluginReuse extends Pick<LivePlugin, 'version' | 'side'> {
  plugin: string
  /** What the report is based on: the last request that this server saw, or if there was none, the point's sample. */
  basis: 'request' | 'sample'
  /** Null if the render failed. */
  reuse: ReuseReport | null
}

export interface PointReuse {
  /** False where the host has turned reuse off. There are no items then. */
  isOn: boolean
  items: PluginReuse[]
}

/** Says of each plugin that is live at a point whether its renders are reused. */
export function createExplainer(
  parts: Parts,
  renders: Pick<Renders, 'lastTaken'>,
): (tenant: LiveTenant, point: PointDescription) => Promise<PointReuse> {
  /** A plugin is run on the sample once for each activation, however often the console asks. */
  const samples = new WeakMap<LivePlugin, Promise<Taken | undefined>>()

  async function trySample(
    tenant: LiveTenant,
    point: PointDescription,
    plugin: LivePlugin,
  ): Promise<Taken | undefined> {
    const job = { tenantId: tenant.id, program: programOf(parts, tenant.id, plugin) }
    const { outcome, taken, neededFetch } = await runOnSample(parts, job, tenant, point, plugin)
    return outcome.type === 'failed' && !neededFetch ? undefined : taken
  }

  function onSample(tenant: LiveTenant, point: PointDescription, plugin: LivePlugin): Promise<Taken | undefined> {
    if (parts.records.lookup.switchAt(tenant.id, point.id, plugin)) return Promise.resolve(undefined)
    const taken = samples.get(plugin) ?? trySample(tenant, point, plugin)
    samples.set(plugin, taken)
    return taken
  }

  async function explain(tenant: LiveTenant, point: PointDescription, plugin: LivePlugin): Promise<PluginReuse> {
    const { name, version, side, manifest } = plugin
    const seconds = manifest.points[point.id]?.reuseSeconds
    const last = renders.lastTaken(plugin)
    // Only a run on the sample finds the line of a read, since that is too slow for a visitor's request.
    const needsSample = !last || reportReuse(last, seconds).preventedBy
    const sample = needsSample ? await onSample(tenant, point, plugin) : undefined
    const taken = last ? { ...last, places: sample?.places } : sample
    return {
      plugin: name,
      version,
      side,
      basis: last ? 'request' : 'sample',
      reuse: taken ? reportReuse(taken, seconds) : null,
    }
  }

  return async (tenant, point) => {
    const isOn = parts.config().reuse !== false
    const { plugins = [], rollout } = tenant.points.get(point.id) ?? {}
    const rendered =
      isOn && (point.kind === 'page' || point.kind === 'slot') ? [...plugins, ...(rollout?.plugins ?? [])] : []
    const items: PluginReuse[] = []
    for (const plugin of rendered) items.push(await explain(tenant, point, plugin))
    return { isOn, items }
  }
}
