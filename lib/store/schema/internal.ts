import { index, integer, primaryKey, text } from 'drizzle-orm/sqlite-core'
import { table } from './columns.js'

/** Named facts about the store as a whole. */
export const marks = table('marks', { name: text().primaryKey(), value: text().notNull() })

export const counters = table('counters', { name: text().primaryKey(), value: integer().notNull() })

/** The change feed: for each topic and key, the sequence number of its latest change. */
export const changes = table(
  'changes',
  { topic: text().notNull(), key: text().notNull(), sequence: integer().notNull() },
  (row) => [primaryKey({ columns: [row.topic, row.key] }), index('standin_changes_sequence').on(row.sequence)],
)
