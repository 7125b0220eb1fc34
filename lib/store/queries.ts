/** Pieces of queries that mean the same in both databases. */
import { and, desc, lte, type SQL, type SQLWrapper, sql } from 'drizzle-orm'
import type { SQLiteColumn } from 'drizzle-orm/sqlite-core'
import type { Db } from './types.js'

const DEFAULT_PAGE_SIZE = 50
const LARGEST_PAGE_SIZE = 500

export interface PageQuery {
  limit?: number
  /** The `cursor` that the previous page returned. */
  cursor?: string
  search?: string
}

export interface Page<Item> {
  items: Item[]
  /** Null on the last page. */
  cursor: string | null
}

/**
 * Reads one page of a list. `read` is asked for one row more than the page holds, which tells whether another follows.
 */
export async function readPage<Item>(
  { limit = DEFAULT_PAGE_SIZE }: PageQuery,
  read: (rows: number) => PromiseLike<Item[]>,
  cursorOf: (item: Item) => string | number,
): Promise<Page<Item>> {
  const size = Math.min(Math.max(Math.floor(limit) || 1, 1), LARGEST_PAGE_SIZE)
  const rows = await read(size + 1)
  const last = rows.length > size ? rows[size - 1] : undefined
  return { items: rows.slice(0, size), cursor: last === undefined ? null : String(cursorOf(last)) }
}

/** Whether the column holds the text, whatever the case of its ASCII letters. No condition when there is no text. */
export function contains(column: SQLWrapper, text: string | undefined): SQL | undefined {
  if (!text) return undefined
  const literal = text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()).replace(/[!%_]/g, '!$&')
  return sql`lower(${column}) like ${`%${literal}%`} escape '!'`
}

/** A sum that is 0 over no rows. */
export function total(column: SQLWrapper): SQL<number> {
  return sql<number>`coalesce(sum(${column}), 0)`
}

/** Among the rows that match `among`, keeps the `kept` with the highest values in `column`, and deletes the rest. */
export async function keepNewest(db: Db, column: SQLiteColumn, among: SQL | undefined, kept: number): Promise<void> {
  const firstDropped = db.select({ column }).from(column.table).where(among).orderBy(desc(column)).limit(1).offset(kept)
  await db.delete(column.table).where(and(among, lte(column, firstDropped)))
}

/** Splits a list into batches, because both databases limit how many parameters one statement may have. */
export function* inBatches<Item>(items: Item[], size = 500): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size)
}

export function mapPage<Row, Item>({ items, cursor }: Page<Row>, convert: (row: Row) => Item): Page<Item> {
  return { items: items.map(convert), cursor }
}
