import type { JsonObject } from '../../common/json.js'
import { placeholders } from '../../inspect/samples.js'
import { withinBudget } from '../../inspect/schema.js'
import { settingFault } from '../../inspect/settings.js'
import type { Choice } from '../../store/schema.js'
import { defaultSettings, openSecrets, pickSettings } from '../activations/settings.js'
import type { LivePlugin } from '../live.js'
import type { VersionRow } from '../plugins/versions.js'
import type { Catalog } from '../types.js'

/** These reach only the holder's browser, a scratch copy of storage, and no listener. */
const HARMLESS = ['browser', 'storage', 'events']

/**
 * A version as a preview runs it. Whoever made the preview may be a developer, so it gets no more than an admin has
 * given `live`, the plugin's activation: its grant, its plain settings, and its secrets only as the very same version.
 */
export function previewPlugin(
  { vault, site }: Catalog,
  { id, tenantId, name, number, manifest }: VersionRow,
  live: Choice | undefined,
  given: JsonObject = {},
): LivePlugin {
  const schemas = manifest.settings
  const plain = live?.settings ?? {}
  const fits = (key: string): boolean =>
    Object.hasOwn(schemas, key) && !settingFault(schemas[key] ?? {}, plain[key] ?? null)
  const inherited =
    live?.versionId === id
      ? { ...plain, ...openSecrets(vault, tenantId, live) }
      : withinBudget(() => pickSettings(plain, fits))
  const isGranted = (capability: string): boolean =>
    capability === 'browser' ? site.browserAllowed : [...HARMLESS, ...(live?.grant ?? [])].includes(capability)
  return {
    versionId: id,
    name,
    version: number ?? 0,
    manifest,
    settings: { ...placeholders(schemas), ...defaultSettings(manifest), ...inherited, ...given },
    grant: manifest.capabilities.filter(isGranted),
    side: 'preview',
  }
}
