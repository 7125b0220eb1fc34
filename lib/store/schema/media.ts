import { index, integer, primaryKey, text } from 'drizzle-orm/sqlite-core'
import { bytes, now, table } from './columns.js'
import { tenantId } from './tenants.js'

export const media = table(
  'media',
  {
    tenantId: tenantId().notNull(),
    /** The last segment of its URL. It holds a hash of the content. */
    name: text().notNull(),
    /** The name under which the file was uploaded. */
    filename: text().notNull(),
    contentType: text().notNull(),
    bytes: integer().notNull(),
    createdBy: text().notNull(),
    createdAt: now(),
    /** This column comes last, so that SQLite can read the others without passing over it. */
    content: bytes().notNull(),
  },
  (row) => [primaryKey({ columns: [row.tenantId, row.name] }), index('standin_media_name').on(row.name)],
)
