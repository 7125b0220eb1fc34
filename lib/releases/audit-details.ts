/** What the audit keeps of a change to a point. An entry that grows too large is cut, so each part is kept small. */
import { sha256 } from '../common/hash.js'
import type { Json, JsonObject } from '../common/json.js'
import { pluginKey } from '../common/plugin-key.js'
import type { Choice } from '../store/schema.js'
import { comparePlugins } from './compare.js'
import type { PointChange } from './edit.js'
import { showChoice } from './state.js'

const SETTINGS_BYTES = 512
const VALUE_BYTES = 100
const CHANGES_BYTES = 1024

const bytesOf = (value: Json | undefined): number => Buffer.byteLength(JSON.stringify(value ?? null))

/** Large settings are replaced by their hash, so that they cannot push a plugin or a grant out of the entry. */
function auditChoice(choice: Choice): JsonObject {
  const { versionId: _id, settings, ...shown } = showChoice(choice)
  return bytesOf(settings) > SETTINGS_BYTES
    ? { ...shown, settingsHash: sha256(JSON.stringify(settings)) }
    : { ...shown, settings }
}

/** The settings that differ in plugins which stay, as many as fit. A secret or a long value is only named. */
function changedSettings(before: Choice[], after: Choice[]): JsonObject[] {
  const all = comparePlugins(before, after)
    .filter(({ from }) => from !== null)
    .flatMap((change) => {
      const plugin = pluginKey(change)
      const settings = change.settings.map(({ name, ...values }) => {
        const isShort = Object.values(values).every((value) => bytesOf(value) <= VALUE_BYTES)
        return { plugin, setting: name, ...(isShort && values) }
      })
      return [...settings, ...change.secrets.map(({ name }) => ({ plugin, setting: name }))]
    })
  let room = CHANGES_BYTES
  return all.filter((entry) => {
    room -= bytesOf(entry)
    return room >= 0
  })
}

/** Describes the plugins for the audit. With `before`, it also says which settings have changed. */
export function auditDetails(plugins: Choice[], before: Choice[] = []): JsonObject {
  const changed = changedSettings(before, plugins)
  return { plugins: plugins.map(auditChoice), ...(changed.length > 0 && { changed }) }
}

/** Records the end of the rollout, if there is one, that another change has brought about. */
export async function recordRolloutEnd({ point, activation, record }: PointChange, reason: string): Promise<void> {
  if (activation.rollout)
    await record('rollout.stop', point.id, { reason, ...auditDetails(activation.rollout.plugins) })
}
