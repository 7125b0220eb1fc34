import type { Json, JsonObject } from '../common/json.js'
import type { Limits } from '../common/limits.js'
import type { Manifest } from '../inspect/types.js'
import type { Tenant, TenantRef } from '../points/types.js'
import type { PreviewRender } from '../protocol/preview.js'
import type { OffSwitch, PluginName } from './switches.js'

/** One plugin of an activation, resolved to a version. Immutable, so a request finishes on what it began with. */
export interface LivePlugin {
  /** Unique across tenants. A draft gets a new one at each save. See `liveVersionId` for a shared plugin's. */
  versionId: string
  /** The plugin's key (see `pluginKey`): its name, with a prefix if it is shared. */
  name: string
  shared?: true
  /** 0 for a draft. */
  version: number
  manifest: Manifest
  /** With defaults filled in and secrets decrypted. */
  settings: JsonObject
  grant: string[]
  /** `rollout` is the new side of a rollout. A `preview` has no side effects and no bearing on health. */
  side: 'stable' | 'rollout' | 'preview'
}

export interface LiveActivation {
  plugins: LivePlugin[]
  rollout: { id: string; percent: number; startedAt: number; plugins: LivePlugin[] } | null
}

export interface LiveTenant extends Tenant {
  suspended: boolean
  limits: Limits
  /** By point id, without the plugins that are switched off. A point where nothing runs has no entry. */
  points: ReadonlyMap<string, LiveActivation>
  /** `points` as it would be if no switch were off. Set only while one hides a plugin of this tenant. */
  activated?: ReadonlyMap<string, LiveActivation>
  /** The plugins that are switched off for this tenant alone, by name. */
  switches?: ReadonlyMap<string, OffSwitch>
}

/** The tenant as the host's own functions see it: without its activations, which hold secrets. */
export function tenantForHost({
  id,
  slug,
  name,
  externalId,
}: Omit<Tenant, 'externalId'> & { externalId?: string | null }): Tenant {
  return externalId ? { id, slug, name, externalId } : { id, slug, name }
}

export interface Preview {
  /** Names the scratch copy of storage. The same for every save of a draft. */
  id: string
  /** What the holder sees in place of the activations, by point id. */
  points: ReadonlyMap<string, LivePlugin[]>
  /** For a draft, a value that changes at each save. */
  draftRevision: string | null
  /** Why the draft's newest save was refused, in which case the one before it is shown. */
  draftRefusal?: string
  /** By point id, the data that the previewed plugins render in place of the real data. */
  samples?: ReadonlyMap<string, Json>
  /** Set when the preview is shown in an editing screen. Each render of a plugin in this request is added to it. */
  renders?: PreviewRender[]
  /** Milliseconds since the epoch. */
  expiresAt: number
}

/** Finds tenants and their activations in memory, with no I/O. */
export interface Lookup {
  /** `hostname` is normalised: a subdomain of the tenant domain, or a custom domain. */
  byHostname(hostname: string): LiveTenant | undefined
  bySlug(slug: string): LiveTenant | undefined
  byId(id: string): LiveTenant | undefined
  /** The tenant that the host's own code names. */
  find(ref: TenantRef): LiveTenant | undefined
  all(): Iterable<LiveTenant>
  /** The switch that keeps the plugin from running at the point now. Without a plugin, that of the point itself. */
  switchAt(tenantId: string, pointId: string, plugin?: PluginName): OffSwitch | undefined
}
