import { and, eq, gt, inArray } from 'drizzle-orm'
import type { LivePlugin, Preview } from '../records/live.js'
import { asShared, isSamePlugin, SHARED } from '../records/shared.js'
import type { Records } from '../records/types.js'
import { readCatalog, releasedTo, usedBy } from '../releases/shared/catalog.js'
import { resolverFor } from '../releases/shared/resolve.js'
import { type Activation, allChoices } from '../releases/state.js'
import { activations, type Choice, drafts, previews, versions } from '../store/schema.js'
import type { UsedVersion } from '../versions/versions.js'
import { authorHasAccess } from './author.js'
import { previewPlugin } from './plugin.js'
import { verifyPreview } from './token.js'

type Shown = Pick<Preview, 'points' | 'draftRevision' | 'draftRefusal'>

/**
 * Finds the live choice whose settings and grant a preview inherits. It prefers one at the same point, and then one of
 * the same version.
 */
function liveChoice(active: Activation[], pointId: string, version: UsedVersion): Choice | undefined {
  const named = (list: Activation[]): Choice[] =>
    list.flatMap(allChoices).filter((choice) => isSamePlugin(choice, version))
  const here = named(active.filter(({ point }) => point === pointId))
  const candidates = here.length ? here : named(active)
  return candidates.find(({ versionId }) => versionId === version.id) ?? candidates[0]
}

async function readActive(records: Records, tenantId: string): Promise<Activation[]> {
  const { db } = records.store
  const rows = await db.select().from(activations).where(eq(activations.tenantId, tenantId)).orderBy(activations.point)
  const resolver = await resolverFor(records, db, ...rows)
  return rows.map((row) => resolver.row(row))
}

/**
 * Reads the versions that a preview may show. A shared version that was taken back is left out, as a deleted one is.
 */
async function readPreviewed({ store: { db } }: Records, tenantId: string, ids: string[]): Promise<UsedVersion[]> {
  const owned = and(inArray(versions.tenantId, [tenantId, SHARED]), inArray(versions.id, ids))
  const rows = await db.select().from(versions).where(owned)
  const catalog = await readCatalog(
    db,
    rows.flatMap((row) => (row.tenantId === SHARED ? row.name : [])),
  )
  const released = [...catalog.values()].flatMap((plugin) => releasedTo(plugin, tenantId))
  return [...rows.filter((row) => row.tenantId === tenantId), ...released.map((row) => usedBy(tenantId, row))]
}

async function showStored(records: Records, tenantId: string, id: string): Promise<Shown | null> {
  const { db } = records.store
  const stored = await db
    .select()
    .from(previews)
    .where(and(eq(previews.id, id), eq(previews.tenantId, tenantId), authorHasAccess(db, previews)))
    .get()
  if (!stored) return null
  const ids = stored.plugins.map(({ versionId }) => versionId)
  const rows = await readPreviewed(records, tenantId, ids)
  const active = await readActive(records, tenantId)
  const plugins: LivePlugin[] = []
  for (const { versionId, settings } of stored.plugins) {
    const version = rows.find((row) => row.id === versionId)
    if (!version) return null
    const plugin = previewPlugin(records, version, liveChoice(active, stored.point, version), settings)
    plugins.push(version.shared ? asShared(tenantId, plugin) : plugin)
  }
  return { points: new Map([[stored.point, plugins]]), draftRevision: null }
}

/** At a page, a draft is shown alone. At other points it replaces its own plugin among the live ones, or comes last. */
async function showDraft(records: Records, tenantId: string, id: string): Promise<Shown | null> {
  const { db } = records.store
  const works = and(gt(drafts.expiresAt, records.now()), authorHasAccess(db, drafts))
  const found = await db
    .select({ save: versions })
    .from(drafts)
    .innerJoin(versions, eq(versions.id, drafts.versionId))
    .where(and(eq(drafts.id, id), eq(drafts.tenantId, tenantId), works))
    .get()
  if (!found) return null
  const { save } = found
  const active = await readActive(records, tenantId)
  const points = new Map<string, LivePlugin[]>()
  for (const [pointId, { kind }] of Object.entries(save.manifest.points)) {
    const live = kind === 'page' ? [] : (records.lookup.byId(tenantId)?.points.get(pointId)?.plugins ?? [])
    const plugins = live.map((plugin): LivePlugin => ({ ...plugin, side: 'preview' }))
    const place = plugins.findIndex(({ name }) => name === save.name)
    plugins[place < 0 ? plugins.length : place] = previewPlugin(records, save, liveChoice(active, pointId, save))
    points.set(pointId, plugins)
  }
  return { points, draftRevision: save.id, draftRefusal: save.warnings[0]?.message }
}

/** Null when the token is forged, expired or another tenant's, when what it showed is deleted, or its author gone. */
export async function openPreview(records: Records, tenantId: string, token: string): Promise<Preview | null> {
  const claims = await verifyPreview(records, tenantId, token)
  if (!claims) return null
  const { id, draft, expiresAt, data, editing } = claims
  const shown = await (draft ? showDraft : showStored)(records, tenantId, id)
  if (!shown) return null
  const points = new Map<string, LivePlugin[]>()
  for (const [pointId, plugins] of shown.points) {
    const switchedOn = plugins.filter((plugin) => !records.lookup.switchAt(tenantId, pointId, plugin))
    points.set(pointId, switchedOn)
  }
  const preview: Preview = { id, expiresAt, ...shown, points }
  if (data === 'sample') {
    const previewed = records.site.points.filter((point) => points.has(point.id))
    preview.samples = new Map(previewed.map((point) => [point.id, point.sample]))
  }
  if (editing) preview.renders = []
  return preview
}
