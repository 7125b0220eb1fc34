import { normalizeHostname } from '../common/hostname.js'
import { fontCapabilities, frameHosts } from '../inspect/capabilities.js'
import type { Config } from '../points/config.js'
import { type ComponentDescription, describeSite } from '../points/description.js'
import type { PagePoint, SlotPoint } from '../points/types.js'
import type { LivePlugin } from '../records/live.js'
import { isOwnHost } from '../records/own-hostnames.js'
import type { RenderRules } from '../render/types.js'
import type { Parts, Visit } from './types.js'

const sites = new WeakMap<Config, { components: ComponentDescription[]; points: WeakMap<object, RenderRules> }>()

function rulesOfPoint(config: Config, point: PagePoint | SlotPoint): RenderRules {
  const site = sites.get(config) ?? { components: describeSite(config).components, points: new WeakMap() }
  let rules = site.points.get(point)
  if (!rules) {
    const actions = Object.keys(point.actions ?? {})
    rules = {
      within: point.within ?? [],
      actions,
      components: site.components,
      islands: [],
      isPage: point.kind === 'page',
    }
    site.points.set(point, rules)
    sites.set(config, site)
  }
  return rules
}

export function renderRules(
  parts: Pick<Parts, 'config' | 'records'>,
  visit: Pick<Visit, 'host'>,
  point: PagePoint | SlotPoint,
  { manifest, grant }: LivePlugin,
): RenderRules {
  const config = parts.config()
  const common = rulesOfPoint(config, point)
  const rules = manifest.style ? { ...common, style: manifest.style } : common
  // An admin may have granted what only a later version asks for, so a capability must also be declared.
  const granted = manifest.capabilities.filter((capability) => grant.includes(capability))
  if (granted.length === 0) return rules
  // A grant may date from before the host put its tenants on one origin, or before a tenant took a frame's domain.
  const scripts = granted.includes('browser') && config.tenant !== 'path'
  const frames = frameHosts(granted).filter(
    (host) =>
      normalizeHostname(host) !== normalizeHostname(visit.host ?? '') && !isOwnHost(parts.records, host, config.tenant),
  )
  return {
    ...rules,
    scripts,
    frames,
    fonts: fontCapabilities(granted),
    islands: (scripts && manifest.browser?.islands) || [],
  }
}
