import type { Config } from '../points/config.js'
import { type ComponentDescription, describeSite } from '../points/description.js'
import type { PagePoint, SlotPoint } from '../points/types.js'
import type { LivePlugin } from '../records/live.js'
import type { RenderRules } from '../render/types.js'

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

export function renderRules(config: Config, point: PagePoint | SlotPoint, plugin: LivePlugin): RenderRules {
  const rules = rulesOfPoint(config, point)
  const { browser } = plugin.manifest
  // A grant may date from before the host put its tenants on one origin.
  const hasIslands = browser && plugin.grant.includes('browser') && config.tenant !== 'path'
  return hasIslands ? { ...rules, islands: browser.islands } : rules
}
