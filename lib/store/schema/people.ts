import { index, integer, primaryKey, text } from 'drizzle-orm/sqlite-core'
import { CASCADE, counter, flag, id, json, now, table } from './columns.js'
import { tenantId } from './tenants.js'

const role = () => text({ enum: ['admin', 'developer'] })

export const users = table(
  'users',
  {
    id: id(),
    /**
     * In lower case. Several accounts can have one address: addresses are not verified, so nobody may claim one for
     * good.
     */
    email: text().notNull(),
    name: text().notNull(),
    /** Null for someone who has set no password. */
    passwordHash: text(),
    platformAdmin: flag(),
    createdAt: now(),
  },
  (row) => [index('standin_users_email').on(row.email)],
)

const userId = () => text().references(() => users.id, CASCADE)

export const members = table(
  'members',
  { tenantId: tenantId().notNull(), userId: userId().notNull(), role: role().notNull(), createdAt: now() },
  (row) => [primaryKey({ columns: [row.tenantId, row.userId] }), index('standin_members_user').on(row.userId)],
)

export const sessions = table(
  'sessions',
  { id: id(), userId: userId().notNull(), expiresAt: integer().notNull() },
  (row) => [index('standin_sessions_user').on(row.userId)],
)

export const tokens = table(
  'tokens',
  {
    id: id(),
    hash: text().notNull().unique(),
    userId: userId().notNull(),
    /** Null for a token that is not held to one tenant. */
    tenantId: tenantId(),
    name: text().notNull(),
    scopes: json<string[]>().notNull(),
    createdAt: now(),
    expiresAt: integer().notNull(),
    lastUsedAt: integer(),
  },
  (row) => [index('standin_tokens_user').on(row.userId), index('standin_tokens_tenant').on(row.tenantId)],
)

/** Invitations and password resets. */
export const links = table(
  'links',
  {
    id: id(),
    hash: text().notNull().unique(),
    kind: text({ enum: ['invitation', 'reset'] }).notNull(),
    email: text().notNull(),
    tenantId: tenantId(),
    userId: userId(),
    role: role(),
    createdBy: userId(),
    createdAt: now(),
    expiresAt: integer().notNull(),
  },
  (row) => [index('standin_links_tenant').on(row.tenantId)],
)

/** Rate limits: how many attempts were made under each key. The count starts again at `resetAt`. */
export const throttles = table('throttles', {
  key: text().primaryKey(),
  count: counter(),
  resetAt: integer().notNull(),
})
