import { and, asc, desc, eq, gt, lt, or, type SQL } from 'drizzle-orm'
import type { Json } from '../../common/json.js'
import { compareIds, DEFAULT_PAGE_SIZE, matchesWhere } from '../../inspect/memory-storage.js'
import type { HostCalls, StorageQuery } from '../../protocol/call.js'
import { contains, total } from '../../store/queries.js'
import { documents, storageUsage } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import { LIVE, ownedBy, type Space, visibleIn } from './space.js'

type ListArgs = HostCalls['storage.list']['args']
type ListAnswer = HostCalls['storage.list']['answer']
type Row = { id: string; value: string | null }

/** JSON text by id, and null for a deletion. */
export type Writes = ReadonlyMap<string, string | null>

const BATCH_ROWS = 100
/** A page ends early, with a cursor, after this much text has been looked at. */
const PAGE_CHARACTERS = 2 * 1024 * 1024

export async function readDocument(db: Db, space: Space, collection: string, id: string): Promise<Json> {
  const row = await db
    .select({ value: documents.value })
    .from(documents)
    .where(and(visibleIn(db, space, collection), eq(documents.id, id)))
    .get()
  return JSON.parse(row?.value ?? 'null')
}

/** How many commits have written to what the space shows. */
export async function countCommits(db: Db, space: Space): Promise<number> {
  const beneath = space.overLive ? ownedBy(storageUsage, { ...space, previewId: LIVE }) : undefined
  const row = await db
    .select({ commits: total(storageUsage.commits) })
    .from(storageUsage)
    .where(or(ownedBy(storageUsage, space), beneath))
    .get()
  return row?.commits ?? 0
}

/**
 * Narrows a list in SQL, by text, because the databases share no JSON functions. Every document was written by
 * `JSON.stringify`, so one that matches holds these pieces of text. They are few and short, which bounds the work.
 * `matchesWhere` makes the final check.
 */
function mayMatch(where: StorageQuery['where'] = {}): (SQL | undefined)[] {
  return Object.entries(where)
    .slice(0, 4)
    .map(([field, value]) =>
      [
        ...JSON.stringify({ [field]: value })
          .slice(1, -1)
          .slice(0, 200),
      ]
        .slice(0, 80)
        .join(''),
    )
    .map((piece) => contains(documents.value, piece))
}

async function* storedRows(db: Db, space: Space, args: ListArgs, batch: number): AsyncGenerator<Row> {
  const [beyond, ordered] = args.order === 'desc' ? [lt, desc] : [gt, asc]
  const wanted = and(visibleIn(db, space, args.collection), ...mayMatch(args.where))
  let cursor = args.cursor
  for (let size = batch; ; size = BATCH_ROWS) {
    const rows = await db
      .select({ id: documents.id, value: documents.value })
      .from(documents)
      .where(and(wanted, cursor ? beyond(documents.id, cursor) : undefined))
      .orderBy(ordered(documents.id))
      .limit(size)
    yield* rows
    if (rows.length < size) return
    cursor = rows.at(-1)?.id
  }
}

async function* withWrites(stored: AsyncGenerator<Row>, writes: Writes, args: ListArgs): AsyncGenerator<Row> {
  const compare = (a: string, b: string): number => (args.order === 'desc' ? -1 : 1) * compareIds(a, b)
  const written = [...writes]
    .map(([id, value]) => ({ id, value }))
    .filter(({ id }) => !args.cursor || compare(id, args.cursor) > 0)
    .sort((a, b) => compare(a.id, b.id))
  for await (const row of stored) {
    while (written[0] && compare(written[0].id, row.id) <= 0) yield* written.splice(0, 1)
    if (!writes.has(row.id)) yield row
  }
  yield* written
}

/** One page of a collection, as it would be after `writes`. */
export async function listDocuments(db: Db, space: Space, args: ListArgs, writes: Writes): Promise<ListAnswer> {
  const { where, limit = DEFAULT_PAGE_SIZE } = args
  const stored = storedRows(db, space, args, Math.min(limit + 1, BATCH_ROWS))
  const items: ListAnswer['items'] = []
  let characters = 0
  let cursor = null
  for await (const row of withWrites(stored, writes, args)) {
    if (row.value === null) continue
    if (characters > PAGE_CHARACTERS) return { items, cursor }
    const value: Json = JSON.parse(row.value)
    if (matchesWhere(value, where)) {
      if (items.length === limit) return { items, cursor: items.at(-1)?.id ?? null }
      items.push({ id: row.id, value })
    }
    characters += row.value.length
    cursor = row.id
  }
  return { items, cursor: null }
}
