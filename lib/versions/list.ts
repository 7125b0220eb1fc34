import { and, desc, gt } from 'drizzle-orm'
import { isoTime } from '../records/time.js'
import type { Records } from '../records/types.js'
import { contains, type Page, type PageQuery, readPage } from '../store/queries.js'
import { versions } from '../store/schema.js'
import { findNewest, isVersion, readVersion, showVersion, type Version, type VersionRow } from './versions.js'

export interface Plugin {
  name: string
  latest: Version
  /** Newest first. */
  versions: Pick<Version, 'version' | 'filename' | 'bytes' | 'createdAt' | 'createdBy'>[]
  /** Where visitors get it now. */
  live: { point: string; version: number }[]
}

function whereLive({ lookup }: Records, { tenantId, name }: VersionRow): Plugin['live'] {
  return [...(lookup.byId(tenantId)?.points ?? [])].flatMap(([point, { plugins, rollout }]) => {
    const live = [...plugins, ...(rollout?.plugins ?? [])].filter((plugin) => plugin.name === name)
    return [...new Set(live.map(({ version }) => version))].map((version) => ({ point, version }))
  })
}

async function showPlugin(records: Records, newest: VersionRow): Promise<Plugin> {
  const { number, filename, bytes, createdAt, createdBy } = versions
  const rows = await records.store.db
    .select({ number, filename, bytes, createdAt, createdBy })
    .from(versions)
    .where(isVersion(newest.tenantId, newest.name))
    .orderBy(desc(number))
  return {
    name: newest.name,
    latest: showVersion(newest),
    versions: rows.map(({ number, ...row }) => ({ version: number ?? 0, ...row, createdAt: isoTime(row.createdAt) })),
    live: whereLive(records, newest),
  }
}

export async function getPlugin(records: Records, tenantId: string, name: string): Promise<Plugin> {
  return showPlugin(records, await readVersion(records.store.db, tenantId, { name }))
}

/** Lists the tenant's plugins by name. With `point`, it lists only those of which some version extends that point. */
export async function listPlugins(
  records: Records,
  tenantId: string,
  query: PageQuery & { point?: string } = {},
): Promise<Page<Plugin>> {
  const { db } = records.store
  const { cursor, search, point } = query
  // Manifests are compact JSON, in which an entry of `points` begins like this.
  const extendsPoint = contains(versions.manifest, point && `${JSON.stringify(point)}:{"kind":`)
  const after = cursor ? gt(versions.name, cursor) : undefined
  const wanted = and(isVersion(tenantId), after, contains(versions.name, search), extendsPoint)
  const sorted = db.selectDistinct({ name: versions.name }).from(versions).where(wanted).orderBy(versions.name)
  const page = await readPage(
    query,
    (rows) => sorted.limit(rows),
    ({ name }) => name,
  )
  const items: Plugin[] = []
  for (const { name } of page.items) {
    const newest = await findNewest(db, tenantId, name)
    if (newest) items.push(await showPlugin(records, newest))
  }
  return { items, cursor: page.cursor }
}
