import { StandinError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { limitError } from '../common/limits.js'
import { quote } from '../compiler/diagnostics.js'
import { readCapability } from '../inspect/capabilities.js'
import type { PointDescription } from '../points/description.js'
import type { Change } from '../records/change.js'
import type { Records } from '../records/types.js'
import type { Choice } from '../store/schema.js'
import { readVersion, type VersionRow } from '../versions/versions.js'
import { fit } from './fit.js'
import { findUnreadable, openSecrets, pickSettings } from './settings.js'

/** One plugin as an admin asks for it. */
export interface Wish {
  name: string
  /** Left out, the newest is pinned. */
  version?: number | 'latest'
  /** A secret that is left out keeps its value. Null removes it. */
  settings?: JsonObject
  grant?: string[]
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
function readGrant({ site }: Records, grant: string[]): string[] {
  const capabilities = grant.map((text) => {
    const read = readCapability(text, site)
    if ('fault' in read) throw new StandinError('invalid-input', `"grant" has ${quote(text)}, ${read.fault}`)
    return read.capability
  })
  return [...new Set(capabilities)]
}

function withKeptSecrets(
  { vault }: Records,
  version: VersionRow,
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
  return { ...pickSettings(secrets, isKept), ...pickSettings(given, (key) => !isRemoved(key)) }
}

/** Resolves and checks an admin's list. Secrets that are left out come from the plugin's entry in `current`. */
export async function choose(
  change: Change,
  point: PointDescription,
  wishes: Wish[],
  current: Choice[],
): Promise<Choice[]> {
  const { records, tx, tenantId } = change
  checkList(point, wishes)
  const choices: Choice[] = []
  for (const wish of wishes) {
    const version = await readVersion(tx, tenantId, wish, 'unknown-plugin')
    const before = current.find(({ name }) => name === wish.name)
    const settings = withKeptSecrets(records, version, wish.settings ?? {}, before)
    const terms = { followsLatest: wish.version === 'latest', settings, grant: readGrant(records, wish.grant ?? []) }
    choices.push(fit(records.vault, point, version, terms, before))
    checkSize(change, settings)
  }
  return choices
}
