import type { Point } from '../../api/schemas/points.js'
import type { OfferedVersion } from '../../api/schemas/shared.js'
import { StandinError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { isSamePlugin, splitKey } from '../../common/plugin-key.js'
import { didYouMean } from '../../common/suggest.js'
import { usageError } from '../failure.js'
import type { Report } from '../terminal.js'
import { type Connection, connect } from './connection.js'
import { heldBackNotes, type Plan, type ReleaseOptions, readPoints, release, unchanged } from './release.js'

export interface ActivateOptions extends ReleaseOptions {
  grant?: string[]
  set?: string[]
}

/** A version of the tenant's own plugin, or of a shared one. */
type Version = OfferedVersion & { shared?: true }

/** If undefined, an activation stays pinned or following `latest` as it was. A new one follows only if it is shared. */
type Tracking = 'pinned' | 'latest' | undefined

/** A value is JSON unless its setting is a string, so `--set zip=01234` stays text. */
export function parseSetting(text: string, { manifest }: Version): [string, Json] {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? []
  if (!name) throw usageError('--set takes a name and a value, like --set heading=Welcome.')
  if (!Object.hasOwn(manifest.settings, name)) {
    throw usageError(`${manifest.name} has no setting "${name}".${didYouMean(name, Object.keys(manifest.settings))}`)
  }
  try {
    return [name, manifest.settings[name]?.type === 'string' ? value : JSON.parse(value)]
  } catch {
    return [name, value]
  }
}

export function parseGrants(lists: string[]): string[] {
  return lists.flatMap((list) => list.split(',')).map((capability) => capability.trim())
}

/** Gives the plugin's grant at this point plus what `--grant` names. Throws if the version asks for more than that. */
function grantFor({ name, version, manifest }: Version, before: string[], given: string[], point: Point): string[] {
  const grant = [...new Set([...before, ...given])]
  const missing = manifest.capabilities.filter((capability) => !grant.includes(capability))
  if (!missing.length) return grant
  const lines = [
    `${name}@${version} asks for ${missing.join(', ')}, which it has not been granted at ${point.id}. Nothing was activated.`,
    ...(missing.includes('browser') ? ["With browser, its code runs with each visitor's own rights on the site."] : []),
    `To grant that, add ${missing.map((capability) => `--grant ${capability}`).join(' ')}`,
  ]
  throw new StandinError('capability-not-granted', lines.join('\n'))
}

function plan(
  point: Point,
  chosen: Version,
  tracking: Tracking,
  given: { grant: string[]; settings: JsonObject },
): Plan {
  const { name, shared, version, manifest } = chosen
  const before = point.plugins.find((plugin) => isSamePlugin(plugin, chosen))
  const others = point.plugins.filter((plugin) => plugin !== before)
  const settings = Object.entries(before?.settings ?? {})
  const isKnown = ([setting]: [string, Json]): boolean => Object.hasOwn(manifest.settings, setting)
  const follows = tracking ? tracking === 'latest' : (before?.followsLatest ?? shared)
  const choice = {
    name,
    shared,
    version: follows ? ('latest' as const) : version,
    settings: { ...Object.fromEntries(settings.filter(isKnown)), ...given.settings },
    grant: grantFor(chosen, before?.grant ?? [], given.grant, point),
  }
  const notes = settings
    .filter((setting) => !isKnown(setting))
    .map(([setting]) => `The setting "${setting}" is dropped at ${point.id}, since this version does not have it.`)

  if (point.kind === 'page') {
    const replaced = others.map(
      (other) => `It replaces ${other.name}. "standin rollback ${point.id}" brings that back.`,
    )
    return { point, plugins: [choice], notes: [...notes, ...replaced] }
  }
  const plugins = point.plugins.map((plugin) => (plugin === before ? choice : unchanged(plugin)))
  return { point, plugins: before ? plugins : [...plugins, choice], notes: [...notes, ...heldBackNotes(others)] }
}

/** A page that can stand anywhere must not replace every page of the site because `--point` was forgotten. */
async function possiblePoints(
  { api, tenant }: Connection,
  { name, manifest }: Version,
  options: ActivateOptions,
): Promise<string[]> {
  const ids = Object.keys(manifest.points)
  if (!manifest.anyPage || (ids.length === 1 && !options.point)) return ids
  if (!options.point) throw usageError(`${name} can stand at any page. Choose with --point: ${ids.join(', ')}.`)
  const { points } = await api('GET /tenants/{tenant}/site', { tenant })
  return points.filter(({ kind }) => kind === 'page').map(({ id }) => id)
}

/** Every point is planned before the first is changed. */
export async function activateVersion(
  connection: Connection,
  version: Version,
  tracking: Tracking,
  options: ActivateOptions,
): Promise<Report> {
  const settings = Object.fromEntries((options.set ?? []).map((text) => parseSetting(text, version)))
  const grant = parseGrants(options.grant ?? [])
  const points = await readPoints(connection, await possiblePoints(connection, version, options), options)
  return release(
    connection,
    points.map((point) => plan(point, version, tracking, { grant, settings })),
  )
}

export async function run(plugin: string, options: ActivateOptions): Promise<Report> {
  const [, key, wanted] = /^([^@]+)(?:@([1-9]\d*|latest))?$/.exec(plugin) ?? []
  if (!key)
    throw usageError(`${JSON.stringify(plugin)} names no version. Write it like reviews, reviews@3 or reviews@latest.`)
  const connection = connect(options)
  const { api, tenant } = connection
  const { name, shared } = splitKey(key)
  const input = { tenant, name, version: wanted ?? 'latest' }
  const version = await api(`GET /tenants/{tenant}/${shared ? 'shared/' : ''}plugins/{name}/versions/{version}`, input)
  const tracking = wanted === 'latest' ? 'latest' : 'pinned'
  return activateVersion(connection, { ...version, shared }, wanted ? tracking : undefined, options)
}
