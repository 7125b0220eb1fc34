import type { SQLiteAsyncDialect } from 'drizzle-orm/sqlite-core'
import { type RemoteCallback, SQLiteRemoteSession, SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy'
import type { Db, Execute } from './types.js'

// PostgreSQL refuses NUL in text, and SQLite's functions stop at it. This escape keeps the order of strings.
function escapeNul(value: unknown): unknown {
  return typeof value === 'string' ? value.replaceAll('\x01', '\x01\x02').replaceAll('\0', '\x01\x01') : value
}

function unescapeNul(value: unknown): unknown {
  if (typeof value !== 'string' || !value.includes('\x01')) return value
  return value.replaceAll('\x01\x01', '\0').replaceAll('\x01\x02', '\x01')
}

type Session = SQLiteRemoteSession<Record<string, never>, Record<string, never>>

/** drizzle would wrap each error in one that hides its code and prints the parameters, which are tenants' data. */
class PlainErrorSession extends SQLiteRemoteSession<Record<string, never>, Record<string, never>> {
  override prepareQuery(...args: Parameters<Session['prepareQuery']>): never {
    const queryWithCache = (_sql: string, _params: unknown[], run: () => unknown): unknown => run()
    return Object.assign(super.prepareQuery(...args), { queryWithCache }) as never
  }
}

export function createDb(dialect: SQLiteAsyncDialect, execute: Execute): Db {
  const callback: RemoteCallback = async (sql, params, method) => {
    const rows = (await execute(sql, params.map(escapeNul))).map((row) => row.map(unescapeNul))
    // A `get` that finds nothing must give undefined: drizzle would take `[]` for a row.
    return { rows: method === 'get' ? (rows[0] as unknown[]) : rows }
  }
  return new SqliteRemoteDatabase('async', dialect, new PlainErrorSession(callback, dialect, undefined), undefined)
}
