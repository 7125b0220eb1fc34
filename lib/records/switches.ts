/** Off switches as a server holds them in memory. A switch changes no activation: it only hides plugins from requests. */

import { StandinError } from '../common/errors.js'
import type { LiveActivation, LivePlugin, LiveTenant } from './live.js'
import { pluginKey, splitKey } from './shared.js'

/** The topic of the change feed on which the lookup hears that the platform's switches have changed. */
export const SWITCHES_TOPIC = 'switches'

export interface OffSwitch {
  /** `point` and `shared` hold for every tenant, and `plugin` for one. */
  kind: 'point' | 'shared' | 'plugin'
  /** The point's id, a shared plugin's name, or the `pluginKey` of a tenant's plugin. */
  name: string
  reason: string | null
  createdAt: number
}

/** The switches that hold for every tenant, by name. */
export type PlatformSwitches = Record<'point' | 'shared', ReadonlyMap<string, OffSwitch>>

export const NO_SWITCHES: PlatformSwitches = { point: new Map(), shared: new Map() }

/** How a live plugin, a stored choice and a request for one all name their plugin. */
export interface PluginName {
  name: string
  shared?: boolean
}

/** The switch that keeps the plugin from running at the point. Without a plugin, that of the point itself. */
export function findSwitch(
  platform: PlatformSwitches,
  tenant: Pick<LiveTenant, 'switches'> | undefined,
  pointId: string,
  plugin?: PluginName,
): OffSwitch | undefined {
  const ofPoint = platform.point.get(pointId)
  if (ofPoint || !plugin) return ofPoint
  const { name } = splitKey(plugin.name)
  return (
    (plugin.shared ? platform.shared.get(name) : undefined) ??
    tenant?.switches?.get(pluginKey({ name, shared: plugin.shared }))
  )
}

export function switchedOffError({ kind, name, reason }: OffSwitch): StandinError {
  const what = { point: 'the point', shared: 'the shared plugin', plugin: 'the plugin' }[kind]
  return new StandinError(
    'switched-off',
    `The platform has switched off ${what} "${splitKey(name).name}"${reason ? `: ${reason}` : '.'}`,
  )
}

/** Removes the plugins that are off. Returns the same object when none is, and undefined when no plugin is left. */
function withoutOff(activation: LiveActivation, isOn: (plugin: LivePlugin) => boolean): LiveActivation | undefined {
  const { plugins, rollout } = activation
  if (plugins.every(isOn) && (rollout?.plugins.every(isOn) ?? true)) return activation
  const left = {
    plugins: plugins.filter(isOn),
    rollout: rollout && { ...rollout, plugins: rollout.plugins.filter(isOn) },
  }
  return left.plugins.length || left.rollout?.plugins.length ? left : undefined
}

/**
 * Hides the tenant's plugins that are switched off. It returns a new object if a switch hides a plugin, or did so
 * before.
 */
export function applySwitches(platform: PlatformSwitches, tenant: LiveTenant): LiveTenant {
  if (!platform.point.size && !platform.shared.size && !tenant.switches && !tenant.activated) return tenant
  const activated = tenant.activated ?? tenant.points
  const points = new Map<string, LiveActivation>()
  let hidesAny = false
  for (const [pointId, activation] of activated) {
    const left = withoutOff(activation, (plugin) => !findSwitch(platform, tenant, pointId, plugin))
    if (left) points.set(pointId, left)
    hidesAny ||= left !== activation
  }
  if (hidesAny) return { ...tenant, points, activated }
  return tenant.activated ? { ...tenant, points: activated, activated: undefined } : tenant
}
