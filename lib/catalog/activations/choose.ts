import { isDeepStrictEqual } from 'node:util'
import { isStandinError, StandinError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { limitError } from '../../common/limits.js'
import { quote } from '../../compiler/diagnostics.js'
import { readCapability } from '../../inspect/capabilities.js'
import { resolveSettings } from '../../inspect/settings.js'
import type { PointDescription } from '../../points/description.js'
import type { Choice } from '../../store/schema.js'
import type { Change } from '../change.js'
import { readVersion, type VersionRow } from '../plugins/versions.js'
import type { Catalog } from '../types.js'
import type { Vault } from '../vault.js'
import { openSecrets, pickSettings } from './settings.js'

/** One plugin as an admin asks for it. */
export interface Wish {
  name: string
  /** Left out, the newest is pinned. */
  version?: number | 'latest'
  /** A secret that is left out keeps its value. Null removes it. */
  settings?: JsonObject
  grant?: string[]
}

/** Everything that a version is to run with. */
interface Terms {
  followsLatest: boolean
  settings: JsonObject
  grant: string[]
}

function label({ name, number }: VersionRow): string {
  return `Version ${number} of "${name}"`
}

export function checkExtends(version: VersionRow, { id, kind }: PointDescription): void {
  const { points } = version.manifest
  if (Object.hasOwn(points, id) && points[id]?.kind === kind) return
  const extended = Object.entries(points).map(([point, entry]) => `the ${entry.kind} "${point}"`)
  const message = `${label(version)} does not extend the ${kind} "${id}". It extends ${extended.join(', ')}.`
  throw new StandinError('invalid-input', message)
}

export function checkSettings(version: VersionRow, settings: JsonObject): void {
  try {
    resolveSettings(version.manifest.settings, settings)
  } catch (error) {
    if (!isStandinError(error)) throw error
    throw new StandinError(error.code, `${label(version)} does not fit the settings. ${error.message}`)
  }
}

function checkGrant(version: VersionRow, grant: string[]): void {
  const missing = version.manifest.capabilities.filter((capability) => !grant.includes(capability))
  if (!missing.length) return
  const message = `${label(version)} asks for ${missing.map(quote).join(', ')}, which this activation does not grant.`
  throw new StandinError('capability-not-granted', `${message} Activate it with that in "grant".`)
}

/** Throws unless the version can run at the point on these terms. What was a secret in `before` stays one. */
export function fit(vault: Vault, point: PointDescription, version: VersionRow, terms: Terms, before?: Choice): Choice {
  const { id, tenantId, name, number, manifest } = version
  const { followsLatest, settings, grant } = terms
  checkExtends(version, point)
  checkGrant(version, grant)
  checkSettings(version, settings)
  const known = before ? openSecrets(vault, tenantId, before) : {}
  // An unchanged secret keeps its sealed form, so that an unchanged activation can be recognised.
  const sealedBefore = (key: string): string | undefined =>
    isDeepStrictEqual(known[key], settings[key]) ? before?.secrets[key] : undefined
  const isSecret = (key: string): boolean => Boolean(manifest.settings[key]?.secret || sealedBefore(key))
  const secrets = Object.entries(pickSettings(settings, isSecret)).map(([key, value]) => [
    key,
    sealedBefore(key) ?? vault.seal([tenantId, name, key], value),
  ])
  return {
    name,
    version: number ?? 0,
    versionId: id,
    followsLatest,
    settings: pickSettings(settings, (key) => !isSecret(key)),
    secrets: Object.fromEntries(secrets),
    grant,
  }
}

export function checkList(point: PointDescription, wishes: Wish[]): void {
  if (point.kind === 'page' && wishes.length > 1) {
    throw new StandinError('invalid-input', `"${point.id}" is a page, which takes one plugin, not ${wishes.length}.`)
  }
  const twice = wishes.find(({ name }, index) => wishes.findIndex((other) => other.name === name) < index)
  if (twice) throw new StandinError('invalid-input', `${quote(twice.name)} is listed twice. List each plugin once.`)
}

export function checkSize({ limits }: Change, settings: JsonObject): void {
  if (Buffer.byteLength(JSON.stringify(settings)) <= limits.documentBytes) return
  throw limitError('documentBytes', limits.documentBytes, "A plugin's settings are too large")
}

/** An admin may grant ahead what a later version will ask for. */
function readGrant({ site }: Catalog, grant: string[]): string[] {
  const capabilities = grant.map((text) => {
    const read = readCapability(text, site)
    if ('fault' in read) throw new StandinError('invalid-input', `"grant" has ${quote(text)}, ${read.fault}`)
    return read.capability
  })
  return [...new Set(capabilities)]
}

/** Resolves and checks an admin's list. Secrets that are left out come from the plugin's entry in `current`. */
export async function choose(
  change: Change,
  point: PointDescription,
  wishes: Wish[],
  current: Choice[],
): Promise<Choice[]> {
  const { catalog, tx, tenantId } = change
  checkList(point, wishes)
  const choices: Choice[] = []
  for (const wish of wishes) {
    const version = await readVersion(tx, tenantId, wish, 'unknown-plugin')
    const schemas = version.manifest.settings
    const before = current.find(({ name }) => name === wish.name)
    const secrets = before ? openSecrets(catalog.vault, tenantId, before) : {}
    const merged = { ...pickSettings(secrets, (key) => Object.hasOwn(schemas, key)), ...wish.settings }
    const settings = pickSettings(merged, (key) => !(merged[key] === null && schemas[key]?.secret))
    const terms = { followsLatest: wish.version === 'latest', settings, grant: readGrant(catalog, wish.grant ?? []) }
    choices.push(fit(catalog.vault, point, version, terms, before))
    checkSize(change, settings)
  }
  return choices
}
