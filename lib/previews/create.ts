import { and, eq } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { type Change, changeTenant } from '../records/change.js'
import { MINUTE } from '../records/time.js'
import type { Author, Records } from '../records/types.js'
import { checkList, checkSize, type RequestedPlugin, readRequestedVersion } from '../releases/choose.js'
import { checkExtends, checkSettings } from '../releases/fit.js'
import { refuseOff } from '../releases/refuse-off.js'
import { defaultSettings, mapValues, pickKeys } from '../releases/settings.js'
import { resolverFor } from '../releases/shared/resolve.js'
import { readActivation } from '../releases/state.js'
import { keepNewest } from '../store/queries.js'
import { previews } from '../store/schema.js'
import type { UsedVersion } from '../versions/versions.js'
import { authorOf } from './author.js'
import { type PreviewToken, signPreview, type View, verifyPreview } from './token.js'

const MOST_PER_TENANT = 500

function checkGiven(change: Change, version: UsedVersion, settings: JsonObject): void {
  const schemas = version.manifest.settings
  const secret = Object.keys(settings).find((name) => schemas[name]?.secret)
  if (secret) {
    throw new StandinError('settings-invalid', `The setting "${secret}" is secret, so a preview cannot be given it.`)
  }
  // Settings that are left out are filled in when the preview is opened, so none is required here.
  const optional = mapValues(schemas, (schema) => ({ default: null, ...schema }))
  checkSettings(version, optional, settings)
  checkSize(change, settings)
}

export interface PreviewRequest extends View {
  point: string
  plugins: Omit<RequestedPlugin, 'grant'>[]
  minutes: number
  /** Whether a setting that is left out has its default, as in an activation, and not its live value. */
  exact?: boolean
  /** The token of the author's last preview for an editing screen. This one takes its place, and its scratch storage. */
  replaces?: string
}

function withDefaults({ manifest }: UsedVersion, settings: JsonObject): JsonObject {
  return { ...pickKeys(defaultSettings(manifest), (name) => !manifest.settings[name]?.secret), ...settings }
}

/**
 * Stores a preview and signs its link. An empty list of plugins previews the original. When a tenant has
 * `MOST_PER_TENANT` previews, the oldest stops working.
 */
export async function createPreview(records: Records, by: Author, request: PreviewRequest): Promise<PreviewToken> {
  const expiresAt = records.now() + request.minutes * MINUTE
  const { data, editing, exact, replaces } = request
  const earlier = replaces ? await verifyPreview(records, by.tenantId, replaces) : null
  const { id } = await changeTenant(records, by, async (change) => {
    const { tx, tenantId } = change
    const { point, activation } = await readActivation(records, tx, tenantId, request.point)
    checkList(point, request.plugins)
    refuseOff(change, point.id, request.plugins)
    const { plugins: current } = (await resolverFor(records, tx, activation)).row(activation)
    const plugins: (typeof previews.$inferInsert)['plugins'] = []
    for (const { settings = {}, ...requested } of request.plugins) {
      const version = await readRequestedVersion(change, requested, current)
      checkExtends(version, point)
      checkGiven(change, version, settings)
      plugins.push({ versionId: version.id, settings: exact ? withDefaults(version, settings) : settings })
    }
    const author = authorOf(by)
    const row = { tenantId, point: point.id, plugins, author, expiresAt }
    if (editing && earlier?.editing && !earlier.draft) {
      const own = and(eq(previews.id, earlier.id), eq(previews.tenantId, tenantId), eq(previews.author, author))
      const replaced = await tx.update(previews).set(row).where(own).returning({ id: previews.id }).get()
      if (replaced) return replaced
    }
    await keepNewest(tx, previews.id, eq(previews.tenantId, tenantId), MOST_PER_TENANT - 1)
    return tx.insert(previews).values(row).returning({ id: previews.id }).get()
  })
  return signPreview(records, by.tenantId, { draft: false, id, expiresAt, data, editing })
}
