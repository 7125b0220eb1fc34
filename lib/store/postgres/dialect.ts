import type { QueryWithTypings, SQL } from 'drizzle-orm'
import { SQLiteAsyncDialect } from 'drizzle-orm/sqlite-core'

/** PostgreSQL accepts the SQL that drizzle writes for SQLite, except for its parameters and the target of an upsert. */
export class PostgresDialect extends SQLiteAsyncDialect {
  override escapeParam(index: number): string {
    return `$${index + 1}`
  }

  override sqlToQuery(sql: SQL, source?: 'indexes'): QueryWithTypings {
    const query = super.sqlToQuery(sql, source)
    return { ...query, sql: query.sql.replace(/ on conflict \([^)]*\)/, (target) => target.replace(/"\w+"\./g, '')) }
  }
}

/** The PostgreSQL types that behave as SQLite's do: integers have 64 bits, and text is compared byte by byte. */
const TYPES: Record<string, string> = { integer: 'bigint', text: 'text collate "C"', blob: 'bytea' }

export function withPostgresTypes(migration: string): string {
  return migration.replace(/(?<=" )(integer|text|blob)\b/g, (type) => TYPES[type] ?? type)
}
