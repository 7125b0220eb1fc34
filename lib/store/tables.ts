import { and, type SQL, sql } from 'drizzle-orm'
import { getTableConfig, type SQLiteTable } from 'drizzle-orm/sqlite-core'
import * as schema from './schema.js'
import type { Db } from './types.js'

export type Row = Record<string, unknown>

const { changes: _changes, counters: _counters, marks, tenants, users, versions, sharedPlugins, ...dependent } = schema

/** All tables but the change feed's, each after those that it refers to. */
export const DATA_TABLES = { marks, tenants, users, versions, sharedPlugins, ...dependent }

/** The tables in which a single row can be megabytes. */
const LARGE: SQLiteTable[] = [schema.programs, schema.assets, schema.libraries, schema.media]

export function batchSize(table: SQLiteTable): number {
  return LARGE.includes(table) ? 8 : 200
}

/** Reads a table of any size in bounded memory, in the order of its primary key. */
export async function* readBatches<Table extends SQLiteTable>(
  db: Db,
  table: Table,
  where?: SQL,
): AsyncGenerator<Table['$inferSelect'][]> {
  const { columns, primaryKeys } = getTableConfig(table)
  const key = primaryKeys[0]?.columns ?? columns.filter((column) => column.primary)
  let after: SQL | undefined
  for (;;) {
    const rows: Row[] = await db
      .select()
      .from(table as SQLiteTable)
      .where(and(where, after))
      .orderBy(...key)
      .limit(batchSize(table))
    const last = rows.at(-1)
    if (!last) return
    yield rows
    after = sql`${key} > ${key.map((column) => last[column.name])}`
  }
}
