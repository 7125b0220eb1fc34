import { and, eq, gt, inArray } from 'drizzle-orm'
import type { LivePlugin, Preview } from '../records/live.js'
import type { Records } from '../records/types.js'
import { type Activation, allChoices } from '../releases/state.js'
import { activations, type Choice, drafts, previews, versions } from '../store/schema.js'
import type { VersionRow } from '../versions/versions.js'
import { authorHasAccess } from './author.js'
import { previewPlugin } from './plugin.js'
import { verifyPreview } from './token.js'

type Shown = Pick<Preview, 'points' | 'draftRevision'>

/** The plugin's activation at this point before any at another, and there that of this very version first. */
function liveChoice(active: Activation[], pointId: string, { id, name }: VersionRow): Choice | undefined {
  const named = (list: Activation[]): Choice[] => list.flatMap(allChoices).filter((choice) => choice.name === name)
  const here = named(active.filter(({ point }) => point === pointId))
  const candidates = here.length ? here : named(active)
  return candidates.find(({ versionId }) => versionId === id) ?? candidates[0]
}

function readActive({ store }: Records, tenantId: string): Promise<Activation[]> {
  return store.db.select().from(activations).where(eq(activations.tenantId, tenantId)).orderBy(activations.point)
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
  const rows = await db
    .select()
    .from(versions)
    .where(and(eq(versions.tenantId, tenantId), inArray(versions.id, ids)))
  const active = await readActive(records, tenantId)
  const plugins: LivePlugin[] = []
  for (const { versionId, settings } of stored.plugins) {
    const version = rows.find((row) => row.id === versionId)
    if (!version) return null
    plugins.push(previewPlugin(records, version, liveChoice(active, stored.point, version), settings))
  }
  return { points: new Map([[stored.point, plugins]]), draftRevision: null }
}

/** A draft takes a page for itself. Elsewhere it takes its plugin's place among the live ones, or comes last. */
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
  return { points, draftRevision: save.id }
}

/** Null when the token is forged, expired or another tenant's, when what it showed is deleted, or its author gone. */
export async function openPreview(records: Records, tenantId: string, token: string): Promise<Preview | null> {
  const claims = await verifyPreview(records, tenantId, token)
  if (!claims) return null
  const { id, draft, expiresAt } = claims
  const shown = await (draft ? showDraft : showStored)(records, tenantId, id)
  if (!shown) return null
  const points = new Map<string, LivePlugin[]>()
  for (const [pointId, plugins] of shown.points) {
    const switchedOn = plugins.filter((plugin) => !records.lookup.switchAt(tenantId, pointId, plugin))
    points.set(pointId, switchedOn)
  }
  return { id, expiresAt, ...shown, points }
}
