import { isDeepStrictEqual } from 'node:util'
import type { JsonObject } from '../common/json.js'
import { withinRation } from '../inspect/ration.js'
import { placeholders } from '../inspect/samples.js'
import { withinBudget } from '../inspect/schema.js'
import { settingFault } from '../inspect/settings.js'
import type { LivePlugin } from '../records/live.js'
import type { Records } from '../records/types.js'
import type { Vault } from '../records/vault.js'
import { defaultSettings, openSecrets, pickKeys } from '../releases/settings.js'
import type { Choice } from '../store/schema.js'
import type { VersionRow } from '../versions/versions.js'

/**
 * The capabilities that a preview gets without a grant. They reach only the browser of the link's holder, or a scratch
 * copy of storage, and a preview's events reach no listener.
 */
const HARMLESS = /^(browser|storage|events|(frame|font):.*)$/

/**
 * The live settings that a preview inherits. It gets the secrets only when both its version and its settings are the
 * live ones: other code could show a secret, and another setting could send it elsewhere.
 */
function inheritedSettings(vault: Vault, version: VersionRow, live: Choice, given: JsonObject): JsonObject {
  const { id, tenantId, manifest } = version
  const plain = { ...defaultSettings(manifest), ...live.settings }
  if (live.versionId === id && isDeepStrictEqual({ ...plain, ...given }, plain)) {
    return { ...live.settings, ...openSecrets(vault, tenantId, live) }
  }
  const fits = (key: string): boolean =>
    Object.hasOwn(manifest.settings, key) && !settingFault(manifest.settings[key] ?? {}, plain[key] ?? null)
  return withinBudget(() => pickKeys(live.settings, fits)) ?? {}
}

/**
 * A version as a preview runs it. Whoever made the preview may be a developer, so it gets no more than an admin has
 * given `live`, the plugin's activation.
 */
export function previewPlugin(
  { vault, site }: Records,
  version: VersionRow,
  live: Choice | undefined,
  given: JsonObject = {},
): LivePlugin {
  const { id, tenantId, name, number, manifest } = version
  const settings = withinRation(tenantId, () => ({
    ...placeholders(manifest.settings),
    ...defaultSettings(manifest),
    ...(live && inheritedSettings(vault, version, live, given)),
    ...given,
  }))
  const granted = [...manifest.capabilities.filter((each) => HARMLESS.test(each)), ...(live?.grant ?? [])].filter(
    (each) => each !== 'browser' || site.browserAllowed,
  )
  return {
    versionId: id,
    name,
    version: number ?? 0,
    manifest,
    settings,
    grant: manifest.capabilities.filter((capability) => granted.includes(capability)),
    side: 'preview',
  }
}
