/** Turns the plugins that an admin asks for into the checked choices that an activation stores. */
import { StandinError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { limitError } from '../common/limits.js'
import { quote } from '../compiler/diagnostics.js'
import { readCapability } from '../inspect/capabilities.js'
import type { PointDescription } from '../points/description.js'
import type { Change } from '../records/change.js'
import { isSamePlugin } from '../records/shared.js'
import type { Records } from '../records/types.js'
import type { Choice } from '../store/schema.js'
import { readVersion, type UsedVersion } from '../versions/versions.js'
import { makeChoice } from './fit.js'
import { findUnreadable, openSecrets, pickKeys } from './settings.js'
import { pickVersion, readOffered, usedBy } from './shared/catalog.js'

/** One plugin as an admin asks for it. */
export interface RequestedPlugin {
  name: string
  /** Whether it is the platform's plugin of that name, and not the tenant's own. */
  shared?: boolean
  /** Left out, a tenant's own plugin is pinned to the newest, and a shared one follows the latest. */
  version?: number | 'latest'
  /** A secret that is left out keeps its value. Null removes it. */
  settings?: JsonObject
  grant?: string[]
}

export function checkList(point: PointDescription, list: RequestedPlugin[]): void {
  if (point.kind === 'page' && list.length > 1) {
    throw new StandinError('invalid-input', `"${point.id}" is a page, which takes one plugin, not ${list.length}.`)
  }
  const twice = list.find((requested, index) => list.findIndex((other) => isSamePlugin(other, requested)) < index)
  if (twice) throw new StandinError('invalid-input', `${quote(twice.name)} is listed twice. List each plugin once.`)
}

export function checkSize({ limits }: Change, settings: JsonObject): void {
  if (Buffer.byteLength(JSON.stringify(settings)) <= limits.documentBytes) return
  throw limitError('documentBytes', limits.documentBytes, "A plugin's settings are too large")
}

/**
 * Normalises a grant. It may name more than the version asks for, so that an admin can approve a later version ahead.
 */
function readGrant({ site }: Records, grant: string[]): string[] {
  const capabilities = grant.map((text) => {
    const read = readCapability(text, site)
    if ('fault' in read) throw new StandinError('invalid-input', `"grant" has ${quote(text)}, ${read.fault}`)
    return read.capability
  })
  return [...new Set(capabilities)]
}

/** Adds to the given settings the secrets of `before` that were left out, and removes those that are given as null. */
function withKeptSecrets(
  { vault }: Records,
  version: UsedVersion,
  given: JsonObject,
  before: Choice | undefined,
): JsonObject {
  const schemas = version.manifest.settings
  const isKept = (key: string): boolean => Object.hasOwn(schemas, key) && !Object.hasOwn(given, key)
  const secrets = before ? openSecrets(vault, version.tenantId, before) : {}
  const lost = before && findUnreadable(before, secrets).find(isKept)
  if (lost) {
    const message = `The secret setting "${lost}" was saved under another STANDIN_SECRET. Enter it again.`
    throw new StandinError('settings-invalid', message)
  }
  const isRemoved = (key: string): boolean => given[key] === null && Boolean(schemas[key]?.secret)
  return { ...pickKeys(secrets, isKept), ...pickKeys(given, (key) => !isRemoved(key)) }
}

/**
 * Reads the version that is asked for. `current` is what the point runs: a shared version in it may be chosen again,
 * even if it is no longer offered.
 */
export async function readRequestedVersion(
  { tx, tenantId }: Change,
  requested: RequestedPlugin,
  current: Choice[],
): Promise<UsedVersion> {
  if (!requested.shared) return readVersion(tx, tenantId, requested, 'unknown-plugin')
  const code = 'unknown-plugin'
  const { name, versions } = await readOffered(
    tx,
    tenantId,
    requested.name,
    current.filter(({ shared }) => shared),
    code,
  )
  return usedBy(tenantId, pickVersion(name, versions, requested.version ?? 'latest', code))
}

/** Resolves and checks an admin's list. Secrets that are left out come from the plugin's entry in `current`. */
export async function choose(
  change: Change,
  point: PointDescription,
  list: RequestedPlugin[],
  current: Choice[],
): Promise<Choice[]> {
  const { records } = change
  checkList(point, list)
  const choices: Choice[] = []
  for (const requested of list) {
    const version = await readRequestedVersion(change, requested, current)
    const before = current.find((choice) => isSamePlugin(choice, requested))
    const settings = withKeptSecrets(records, version, requested.settings ?? {}, before)
    const followsLatest = requested.version === 'latest' || (version.shared === true && requested.version === undefined)
    const terms = { followsLatest, settings, grant: readGrant(records, requested.grant ?? []) }
    choices.push(makeChoice(records.vault, point, version, terms, before))
    checkSize(change, settings)
  }
  return choices
}
