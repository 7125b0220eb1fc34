import { isDeepStrictEqual } from 'node:util'
import { and, inArray } from 'drizzle-orm'
import { LRUCache } from 'lru-cache'
import type { JsonObject } from '../../common/json.js'
import type { Manifest } from '../../inspect/types.js'
import type { LiveActivation, LivePlugin, LiveTenant } from '../../records/live.js'
import { asShared, isTenant } from '../../records/shared.js'
import type { OffSwitch, PlatformSwitches } from '../../records/switches.js'
import type { Records } from '../../records/types.js'
import { defaultSettings, findUnreadable, openSecrets } from '../../releases/settings.js'
import { Resolver, sharedChoices } from '../../releases/shared/resolve.js'
import { type Activation, allChoices } from '../../releases/state.js'
import { inBatches } from '../../store/queries.js'
import { activations, type Choice, domains, pluginSwitches, switches, tenants } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import { readManifests } from '../../versions/manifests.js'

export interface Entry {
  tenant: LiveTenant
  domains: string[]
}

const NO_SETTINGS: JsonObject = Object.freeze({})

function livePlugin(
  { vault, site, log }: Records,
  tenantId: string,
  choice: Choice,
  manifest: Manifest,
  side: LivePlugin['side'],
): LivePlugin {
  const { versionId, name, shared, version } = choice
  const secrets = openSecrets(vault, tenantId, choice)
  if (findUnreadable(choice, secrets).length) {
    log.error({ tenantId, plugin: name }, 'A secret setting was encrypted with another STANDIN_SECRET')
  }
  const all = { ...defaultSettings(manifest), ...choice.settings, ...secrets }
  const settings = Object.keys(all).length ? all : NO_SETTINGS
  // The host may have put its tenants on one origin since `browser` was granted.
  const granted = manifest.capabilities.filter(
    (capability) => choice.grant.includes(capability) && (capability !== 'browser' || site.browserAllowed),
  )
  const grant = granted.length === manifest.capabilities.length ? manifest.capabilities : granted
  const plugin = { versionId, name, version, manifest, settings, grant, side }
  return shared ? asShared(tenantId, plugin) : plugin
}

/**
 * Every server holds one of these for each activation, so it is built to be small. Its lists come from `map`, which
 * allocates no spare capacity.
 */
function liveActivation(
  records: Records,
  { tenantId, plugins, rollout }: Activation,
  manifests: Map<string, Manifest>,
): LiveActivation {
  const live = (choices: Choice[], side: LivePlugin['side']): LivePlugin[] =>
    choices
      .filter(({ versionId }) => manifests.has(versionId))
      .map((choice) => livePlugin(records, tenantId, choice, manifests.get(choice.versionId) as Manifest, side))
  return {
    plugins: live(plugins, 'stable'),
    rollout: rollout && { ...rollout, plugins: live(rollout.plugins, 'rollout') },
  }
}

/** The shared manifests that the lookup holds, by version id. */
const sharedManifests = new LRUCache<string, Manifest>({ max: 1000 })

/**
 * Adds the manifests of the shared choices. Tenants that are read at different times get the same object, to save
 * memory.
 */
function addSharedManifests(manifests: Map<string, Manifest>, { catalog }: Resolver, choices: Choice[]): void {
  for (const { name, versionId } of choices) {
    const read = !manifests.has(versionId) && catalog.get(name)?.versions.find(({ id }) => id === versionId)?.manifest
    if (!read) continue
    const known = sharedManifests.get(versionId)
    const manifest = known && isDeepStrictEqual(known, read) ? known : read
    sharedManifests.set(versionId, manifest)
    manifests.set(versionId, manifest)
  }
}

async function readBatch(records: Records, db: Db, resolver: Resolver, ids: string[]): Promise<Entry[]> {
  const entries = new Map<string, Entry & { points: Map<string, LiveActivation> }>()
  const rows = await db
    .select()
    .from(tenants)
    .where(and(isTenant, inArray(tenants.id, ids)))
  for (const { id, slug, name, externalId, suspended, limits: own } of rows) {
    const limits = Object.keys(own).length ? { ...records.limits, ...own } : records.limits
    const points = new Map<string, LiveActivation>()
    const tenant = { id, slug, name, externalId: externalId ?? undefined, suspended, limits, points }
    entries.set(id, { tenant, domains: [], points })
  }
  for (const { tenantId, hostname } of await db.select().from(domains).where(inArray(domains.tenantId, ids))) {
    entries.get(tenantId)?.domains.push(hostname)
  }
  for (const row of await db.select().from(pluginSwitches).where(inArray(pluginSwitches.tenantId, ids))) {
    const { tenantId, name, reason, createdAt } = row
    const tenant = entries.get(tenantId)?.tenant
    if (tenant) tenant.switches = new Map(tenant.switches).set(name, { kind: 'plugin', name, reason, createdAt })
  }
  const stored = await db.select().from(activations).where(inArray(activations.tenantId, ids))
  await resolver.load(db, stored)
  const running = stored.map((row) => resolver.row(row))
  const manifests = await readManifests(
    db,
    running.flatMap(allChoices).filter(({ shared }) => !shared),
  )
  addSharedManifests(manifests, resolver, running.flatMap(sharedChoices))
  // Every tenant's map is keyed by the host's own string for a point, so that a lookup can compare keys by identity.
  const pointIds = new Map(records.site.points.map(({ id }) => [id, id]))
  for (const activation of running.filter((row) => allChoices(row).length)) {
    const { tenantId, point } = activation
    entries.get(tenantId)?.points.set(pointIds.get(point) ?? point, liveActivation(records, activation, manifests))
  }
  return [...entries.values()]
}

/**
 * Reads the tenants with these ids, or all. `db` must be a snapshot, or an activation could lack its version. It reads
 * in batches, because a process does not get back the memory that a driver has taken for one huge result.
 */
export async function readEntries(records: Records, db: Db, ids?: string[]): Promise<Entry[]> {
  const wanted = ids ?? (await db.select({ id: tenants.id }).from(tenants)).map(({ id }) => id)
  const entries: Entry[] = []
  const resolver = new Resolver(records)
  for (const batch of inBatches(wanted)) entries.push(...(await readBatch(records, db, resolver, batch)))
  return entries
}

export async function readPlatformSwitches(db: Db): Promise<PlatformSwitches> {
  const found = { point: new Map<string, OffSwitch>(), shared: new Map<string, OffSwitch>() }
  for (const { kind, name, reason, createdAt } of await db.select().from(switches)) {
    found[kind].set(name, { kind, name, reason, createdAt })
  }
  return found
}
