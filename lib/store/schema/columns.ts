/**
 * The schema is declared once, with drizzle's SQLite builders, and serves PostgreSQL too. It therefore keeps to text,
 * integers and bytes. Times are milliseconds since the epoch.
 */
import { blob, integer, sqliteTableCreator, text } from 'drizzle-orm/sqlite-core'
import { newId } from '../id.js'

/** The prefix lets the host keep its own tables in the same database. */
export const table = sqliteTableCreator((name) => `standin_${name}`)

export const id = () => text().primaryKey().$defaultFn(newId)

export const now = () => integer().notNull().$defaultFn(Date.now)

export const flag = () => integer({ mode: 'boolean' }).notNull().default(false)

export const counter = () => integer().notNull().default(0)

export const json = <Value>() => text({ mode: 'json' }).$type<Value>()

export const bytes = () => blob({ mode: 'buffer' })

export const CASCADE = { onDelete: 'cascade' } as const
