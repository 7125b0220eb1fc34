import type { Choice, ChosenPlugin, Point } from '../../../api/schemas/points.js'
import type { OfferedVersion } from '../../../api/schemas/shared.js'
import type { JsonObject } from '../../../common/json.js'
import { isSamePlugin, type PluginRef, splitKey } from '../../../common/plugin-key.js'
import type { Compared } from '../../../releases/compare.js'
import { readVersion } from '../data/plugins.js'

/** One plugin of an activation while it is edited. It keeps settings and grants across a change of version. */
export interface Entry {
  name: string
  shared?: true
  version: number | 'latest'
  /** The values of the settings that are not secret. */
  settings: JsonObject
  /** The secret settings that the server holds a value for. */
  secrets: string[]
  /** What was typed into secret settings. It is never stored in the browser, nor sent to a preview. */
  newSecrets?: JsonObject
  grant: string[]
}

/** An entry with the version that it names. */
export type Resolved = [entry: Entry, version: OfferedVersion]

export function resolveEntries(tenant: string, entries: Entry[]): Promise<Resolved[]> {
  return Promise.all(
    entries.map(async (entry): Promise<Resolved> => [entry, await readVersion(tenant, entry, entry.version)]),
  )
}

function entryOf({ name, shared }: PluginRef, version: Entry['version'], known?: ChosenPlugin): Entry {
  const { settings = {}, secrets = [], grant = [] } = known ?? {}
  return { name, ...(shared && { shared }), version, settings, secrets, grant }
}

/** Starts with what the point has now for this plugin, so that choosing it again loses nothing. */
export function entryFor({ plugins, rollout }: Point, plugin: PluginRef, version: Entry['version']): Entry {
  const known = [...plugins, ...(rollout?.plugins ?? [])].find((each) => isSamePlugin(each, plugin))
  return entryOf(plugin, version, known)
}

/** A `latest` that is held back starts pinned, so that changing a setting does not also release the version that waits. */
export function liveEntries({ plugins }: Point): Entry[] {
  return plugins.map((live) => entryOf(live, live.followsLatest && !live.heldBack ? 'latest' : live.version, live))
}

/** Puts in the plugin and the version that the screen's address asks for. */
export function withAsked(point: Point, entries: Entry[], aside: Entry[], params: URLSearchParams): Entry[] {
  const key = params.get('plugin')
  if (!key) return entries
  const plugin = splitKey(key)
  const version = Number(params.get('version')) || 'latest'
  const isAsked = (entry: Entry): boolean => isSamePlugin(entry, plugin)
  const asked = { ...([...entries, ...aside].find(isAsked) ?? entryFor(point, plugin, version)), version } as const
  if (point.kind === 'page') return [asked]
  return entries.some(isAsked) ? entries.map((entry) => (isAsked(entry) ? asked : entry)) : [...entries, asked]
}

function pick(values: JsonObject, isWanted: (name: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(values).filter(([name]) => isWanted(name)))
}

/**
 * Sorts a form's values into plain and secret settings. A value that was typed as a secret stays one, even if the
 * chosen version does not mark it so.
 */
export function withValues(entry: Entry, { manifest }: OfferedVersion, values: JsonObject): Entry {
  const isSecret = (name: string): boolean =>
    Boolean(manifest.settings[name]?.secret) || Object.hasOwn(entry.newSecrets ?? {}, name)
  return { ...entry, settings: pick(values, (name) => !isSecret(name)), newSecrets: pick(values, isSecret) }
}

/** The entry as a preview takes it: with only the settings that its version knows, and no secret. */
export function toPreviewed([{ name, shared, settings }, { manifest, version }]: Resolved): Omit<Choice, 'grant'> & {
  settings: JsonObject
} {
  const given = Object.entries(manifest.settings).flatMap(([setting, schema]) => {
    if (schema.secret) return []
    if (Object.hasOwn(settings, setting)) return [[setting, settings[setting]]]
    return schema.type === 'boolean' && schema.default === undefined ? [[setting, false]] : []
  })
  return { name, shared, version, settings: Object.fromEntries(given) }
}

/** The secrets that go to the server. A plain value counts as one when its setting has become secret. */
function secretsToSend([{ settings, newSecrets = {} }, { manifest }]: Resolved): JsonObject {
  const formerlyPlain = pick(settings, (name) => Boolean(manifest.settings[name]?.secret))
  return { ...formerlyPlain, ...pick(newSecrets, (name) => Object.hasOwn(manifest.settings, name)) }
}

export function toChoice(resolved: Resolved): Choice & { grant: string[] } {
  const [{ version, grant }, { manifest }] = resolved
  const previewed = toPreviewed(resolved)
  return {
    ...previewed,
    version,
    settings: { ...previewed.settings, ...secretsToSend(resolved) },
    grant: grant.filter((capability) => manifest.capabilities.includes(capability)),
  }
}

/** The entry as it would be once it is live. */
export function toCompared(resolved: Resolved): Compared {
  const [{ name, shared, version: asked, secrets: saved }, { manifest, version }] = resolved
  const sent = secretsToSend(resolved)
  const kept = saved.filter((secret) => Object.hasOwn(manifest.settings, secret) && !Object.hasOwn(sent, secret))
  const typed = Object.keys(sent).filter((secret) => sent[secret] !== null)
  const secrets = Object.fromEntries([...kept.map((each) => [each, 'saved']), ...typed.map((each) => [each, 'new'])])
  const { settings } = toPreviewed(resolved)
  return {
    name,
    shared,
    version,
    followsLatest: asked === 'latest',
    settings,
    secrets,
    grant: toChoice(resolved).grant,
  }
}
