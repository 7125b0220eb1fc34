/** Checks that a version fits a point, a grant and settings. */
import { isDeepStrictEqual } from 'node:util'
import { isStandinError, StandinError } from '../common/errors.js'
import type { Json, JsonObject } from '../common/json.js'
import { quote } from '../compiler/diagnostics.js'
import { withinRation } from '../inspect/ration.js'
import { resolveSettings } from '../inspect/settings.js'
import type { Manifest } from '../inspect/types.js'
import type { PointDescription } from '../points/description.js'
import { pluginKey } from '../records/shared.js'
import type { Records } from '../records/types.js'
import type { Vault } from '../records/vault.js'
import type { Choice } from '../store/schema.js'
import type { UsedVersion } from '../versions/versions.js'
import { findPoint } from './points.js'
import { findUnreadable, mapValues, openSecrets, pickKeys } from './settings.js'

type Place = Pick<PointDescription, 'id' | 'kind'>

/** Everything that a version is to run with. */
interface Terms {
  followsLatest: boolean
  settings: JsonObject
  grant: string[]
}

function label({ name, number }: UsedVersion): string {
  return `Version ${number} of "${name}"`
}

export function checkExtends(version: UsedVersion, { id, kind }: Place): void {
  const { points, anyPage } = version.manifest
  if (Object.hasOwn(points, id) && points[id]?.kind === kind) return
  // The host may have added the page since the upload.
  if (kind === 'page' && anyPage?.hostActions.length === 0 && !anyPage.wholePage) return
  const extended = Object.entries(points).map(([point, entry]) => `the ${entry.kind} "${point}"`)
  const message = `${label(version)} does not extend the ${kind} "${id}". It extends ${extended.join(', ')}.`
  throw new StandinError('invalid-input', message)
}

export function checkSettings(version: UsedVersion, schemas: Manifest['settings'], settings: JsonObject): void {
  try {
    withinRation(version.tenantId, () => resolveSettings(schemas, settings))
  } catch (error) {
    if (!isStandinError(error)) throw error
    throw new StandinError(error.code, `${label(version)} does not fit the settings. ${error.message}`)
  }
}

function checkGrant(version: UsedVersion, grant: string[]): void {
  const missing = version.manifest.capabilities.filter((capability) => !grant.includes(capability))
  if (!missing.length) return
  const message = `${label(version)} asks for ${missing.map(quote).join(', ')}, which this activation does not grant.`
  throw new StandinError('capability-not-granted', `${message} Activate it with that in "grant".`)
}

/**
 * Makes the choice to store, with its secrets sealed. Throws unless the version can run at the point on these terms.
 */
export function makeChoice(vault: Vault, point: Place, version: UsedVersion, terms: Terms, before?: Choice): Choice {
  const { id, tenantId, name, shared, number, manifest } = version
  const { followsLatest, settings, grant } = terms
  const known = before ? openSecrets(vault, tenantId, before) : {}
  // A value that was secret stays so, whatever a later version declares. It keeps its sealed form too, by which an
  // unchanged activation is recognised.
  const sealedBefore = (key: string): string | undefined =>
    isDeepStrictEqual(known[key], settings[key]) ? before?.secrets[key] : undefined
  const schemas = mapValues(manifest.settings, (schema, key) =>
    sealedBefore(key) ? { ...schema, secret: true } : schema,
  )
  checkExtends(version, point)
  checkGrant(version, grant)
  checkSettings(version, schemas, settings)
  const isSecret = (key: string): boolean => Boolean(schemas[key]?.secret)
  const seal = (value: Json, key: string): string =>
    sealedBefore(key) ?? vault.seal([tenantId, pluginKey(version), key], value)
  return {
    name,
    ...(shared && { shared }),
    version: number ?? 0,
    versionId: id,
    followsLatest,
    settings: pickKeys(settings, (key) => !isSecret(key)),
    secrets: mapValues(pickKeys(settings, isSecret), seal),
    grant,
  }
}

/**
 * Moves a choice to another version with the same settings and grant, or says why it cannot move. `isTemporary` marks a
 * temporary reason, which lies in the server's state and not in the choice.
 */
export function tryMove(
  { site, vault }: Pick<Records, 'site' | 'vault'>,
  pointId: string,
  choice: Choice,
  version: UsedVersion,
): { moved: Choice } | { reason: string } | { reason: string; isTemporary: true } {
  const point = findPoint(site, pointId)
  if (!point) return { reason: 'The site no longer has this point.' }
  const secrets = openSecrets(vault, version.tenantId, choice)
  // Moving would drop for good what the right server secret could still open.
  if (findUnreadable(choice, secrets).length) {
    return { reason: 'A secret setting cannot be decrypted. Enter it again.', isTemporary: true }
  }
  try {
    return {
      moved: makeChoice(vault, point, version, { ...choice, settings: { ...choice.settings, ...secrets } }, choice),
    }
  } catch (error) {
    if (!isStandinError(error)) throw error
    return { reason: error.message, ...(error.code === 'throttled' && { isTemporary: true }) }
  }
}
