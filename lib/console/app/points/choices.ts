import type { Choice, Point } from '../../../api/schemas/points.js'
import type { JsonObject } from '../../../common/json.js'
import { api } from '../data/api.js'

/** One plugin of an activation while it is edited. It keeps settings and grants across a change of version. */
export interface Entry {
  name: string
  version: number | 'latest'
  settings: JsonObject
  /** The secret settings that the server holds a value for. */
  secrets: string[]
  grant: string[]
}

/** What the point has now for this plugin, so that choosing it again loses nothing. */
export function entryFor({ plugins, rollout }: Point, name: string, version: Entry['version']): Entry {
  const known = [...plugins, ...(rollout?.plugins ?? [])].find((plugin) => plugin.name === name)
  return { name, version, settings: known?.settings ?? {}, secrets: known?.secrets ?? [], grant: known?.grant ?? [] }
}

/**
 * What is live, with the plugin and version put in that the address asks for. A `latest` that is held back starts
 * pinned, so that changing a setting does not also release the version that waits.
 */
export function firstEntries(point: Point, params: URLSearchParams): Entry[] {
  const live = point.plugins.map(({ name, version, followsLatest, heldBack }) =>
    entryFor(point, name, followsLatest && !heldBack ? 'latest' : version),
  )
  const name = params.get('plugin')
  if (!name) return live
  const asked = entryFor(point, name, Number(params.get('version')) || 'latest')
  if (point.kind === 'page') return [asked]
  const index = live.findIndex((entry) => entry.name === name)
  return index < 0 ? [...live, asked] : live.with(index, asked)
}

/** The entry as the API takes it: with only the settings and grants that its version knows. */
async function toChoice(tenant: string, { name, version, settings, grant }: Entry): Promise<Choice> {
  const { manifest } = await api('GET /tenants/{tenant}/plugins/{name}/versions/{version}', { tenant, name, version })
  const given = Object.entries(manifest.settings).flatMap(([setting, schema]) => {
    if (Object.hasOwn(settings, setting)) return [[setting, settings[setting]]]
    const isUnticked = schema.type === 'boolean' && schema.default === undefined && !schema.secret
    return isUnticked ? [[setting, false]] : []
  })
  return {
    name,
    version,
    settings: Object.fromEntries(given),
    grant: grant.filter((capability) => manifest.capabilities.includes(capability)),
  }
}

export function toChoices(tenant: string, entries: Entry[]): Promise<Choice[]> {
  return Promise.all(entries.map((entry) => toChoice(tenant, entry)))
}
