import { type Column, inArray, type SQL } from 'drizzle-orm'
import type { Manifest } from '../../inspect/types.js'
import { activations, type Choice, domains, tenants } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import { defaultSettings, findUnreadable, openSecrets } from '../activations/settings.js'
import { type Activation, allChoices } from '../activations/state.js'
import type { LiveActivation, LivePlugin, LiveTenant } from '../live.js'
import { readManifests } from '../plugins/manifests.js'
import type { Catalog } from '../types.js'

export interface Entry {
  tenant: LiveTenant
  domains: string[]
}

function liveActivation(
  { vault, site, log }: Catalog,
  { tenantId, plugins, rollout }: Activation,
  manifests: Map<string, Manifest>,
): LiveActivation {
  const live = (choice: Choice, side: LivePlugin['side']): LivePlugin[] => {
    const { versionId, name, version } = choice
    const manifest = manifests.get(versionId)
    if (!manifest) return []
    const secrets = openSecrets(vault, tenantId, choice)
    if (findUnreadable(choice, secrets).length) {
      log.error({ tenantId, plugin: name }, 'A secret setting was encrypted with another STANDIN_SECRET')
    }
    const settings = { ...defaultSettings(manifest), ...choice.settings, ...secrets }
    // The host may have put its tenants on one origin since `browser` was granted.
    const grant = manifest.capabilities.filter(
      (name) => choice.grant.includes(name) && (name !== 'browser' || site.browserAllowed),
    )
    return [{ versionId, name, version, manifest, settings, grant, side }]
  }
  return {
    plugins: plugins.flatMap((choice) => live(choice, 'stable')),
    rollout: rollout && { ...rollout, plugins: rollout.plugins.flatMap((choice) => live(choice, 'rollout')) },
  }
}

/** Those of the tenants that exist, or all. `db` must be a snapshot, or an activation could lack its version. */
export async function readEntries(catalog: Catalog, db: Db, ids?: string[]): Promise<Entry[]> {
  const among = (column: Column): SQL | undefined => ids && inArray(column, ids)
  const entries = new Map<string, Entry & { points: Map<string, LiveActivation> }>()
  for (const { id, slug, name, suspended, limits: own } of await db.select().from(tenants).where(among(tenants.id))) {
    const limits = Object.keys(own).length ? { ...catalog.limits, ...own } : catalog.limits
    const points = new Map<string, LiveActivation>()
    entries.set(id, { tenant: { id, slug, name, suspended, limits, points }, domains: [], points })
  }
  for (const { tenantId, hostname } of await db.select().from(domains).where(among(domains.tenantId))) {
    entries.get(tenantId)?.domains.push(hostname)
  }
  const stored = await db.select().from(activations).where(among(activations.tenantId))
  const manifests = await readManifests(db, stored.flatMap(allChoices))
  for (const activation of stored.filter((row) => allChoices(row).length)) {
    entries.get(activation.tenantId)?.points.set(activation.point, liveActivation(catalog, activation, manifests))
  }
  return [...entries.values()]
}
