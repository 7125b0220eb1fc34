import { and, eq } from 'drizzle-orm'
import type { PointDescription } from '../points/description.js'
import { isoTime } from '../records/time.js'
import type { Records } from '../records/types.js'
import { contains, type Page, type PageQuery, readPage } from '../store/queries.js'
import { activations, type Choice, schedules, versions } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { findNewest, isVersion } from '../versions/versions.js'
import { tryMove } from './fit.js'
import { isBehind } from './latest.js'
import { findPoint, retiredPoint } from './points.js'
import { readPrevious } from './previous.js'
import { resolverFor } from './shared/resolve.js'
import { type Activation, atPoint, emptyActivation, readActivation, type ShownChoice, showChoice } from './state.js'

export interface ActivePlugin extends ShownChoice {
  /** A newer version that `latest` has not moved to. */
  heldBack: { version: number; reason: string } | null
}

export interface PointState extends PointDescription {
  revision: number
  plugins: ActivePlugin[]
  /** What a rollback makes live. */
  previous: ShownChoice[] | null
  rollout: { id: string; percent: number; plugins: ActivePlugin[]; startedAt: string } | null
  schedules: { id: string; at: string; plugins: ShownChoice[]; createdBy: string }[]
}

const PASSED_OVER = 'It was rolled back, or uploaded during a rollout. Activate it, or upload a newer version.'

async function showActive(records: Records, db: Db, at: Activation, list: Choice[]): Promise<ActivePlugin[]> {
  const shown: ActivePlugin[] = []
  const resolver = await resolverFor(records, db, { ...at, plugins: list, rollout: null })
  for (const choice of list) {
    if (choice.shared) {
      const { choice: running, heldBack = null } = resolver.resolve(at, choice)
      shown.push({ ...showChoice(running), heldBack })
      continue
    }
    const newest = choice.followsLatest && (await findNewest(db, at.tenantId, choice.name))
    let heldBack: ActivePlugin['heldBack'] = null
    if (newest && isBehind(choice, newest)) {
      const outcome = tryMove(records, at.point, choice, newest)
      heldBack = { version: newest.number ?? 0, reason: 'reason' in outcome ? outcome.reason : PASSED_OVER }
    }
    shown.push({ ...showChoice(choice), heldBack })
  }
  return shown
}

async function showPoint(
  records: Records,
  db: Db,
  point: PointDescription,
  activation: Activation,
): Promise<PointState> {
  const { revision, plugins, rollout } = activation
  if (!revision) return { ...point, revision, plugins: [], previous: null, rollout: null, schedules: [] }
  const previous = await readPrevious(records, db, activation)
  const planned = await db.select().from(schedules).where(atPoint(schedules, activation)).orderBy(schedules.at)
  return {
    ...point,
    revision,
    plugins: await showActive(records, db, activation, plugins),
    previous: previous?.plugins.map(showChoice) ?? null,
    rollout: rollout && {
      ...rollout,
      plugins: await showActive(records, db, activation, rollout.plugins),
      startedAt: isoTime(rollout.startedAt),
    },
    schedules: planned.map(({ id, at, plugins, createdBy }) => ({
      id,
      at: isoTime(at),
      plugins: plugins.map(showChoice),
      createdBy,
    })),
  }
}

export async function getPoint(
  records: Records,
  tenantId: string,
  pointId: string,
  db = records.store.db,
): Promise<PointState> {
  const { point, activation } = await readActivation(records, db, tenantId, pointId)
  return showPoint(records, db, point, activation)
}

async function customEvents(db: Db, tenantId: string): Promise<string[]> {
  const listening = and(isVersion(tenantId), contains(versions.manifest, '"custom:'))
  const rows = await db.select({ manifest: versions.manifest }).from(versions).where(listening)
  return rows.flatMap(({ manifest }) => Object.keys(manifest.points)).filter((id) => id.startsWith('custom:'))
}

/** The host's points in its own order, then the events that the tenant's plugins listen to, and retired points in use. */
export async function listPoints(records: Records, tenantId: string, query: PageQuery = {}): Promise<Page<PointState>> {
  const {
    site,
    store: { db },
  } = records
  const stored = await db.select().from(activations).where(eq(activations.tenantId, tenantId))
  const active = stored.filter(({ plugins, rollout }) => plugins.length || rollout).map(({ point }) => point)
  const others = [...active, ...(await customEvents(db, tenantId))].sort()
  const ids = [...new Set([...site.points.map(({ id }) => id), ...others])]
  const search = query.search?.toLowerCase() ?? ''
  const matching = ids
    .slice(ids.indexOf(query.cursor ?? '') + 1)
    .map((id) => findPoint(site, id) ?? retiredPoint(id))
    .filter(({ id, route = '', description }) => `${id}\n${route}\n${description}`.toLowerCase().includes(search))
  const page = await readPage(
    query,
    async (rows) => matching.slice(0, rows),
    ({ id }) => id,
  )
  const items: PointState[] = []
  for (const point of page.items) {
    const activation = stored.find((row) => row.point === point.id) ?? emptyActivation(tenantId, point.id)
    items.push(await showPoint(records, db, point, activation))
  }
  return { items, cursor: page.cursor }
}
