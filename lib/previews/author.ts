import { and, eq, exists, or, type SQL } from 'drizzle-orm'
import type { Author } from '../records/types.js'
import { type drafts, members, type previews, users } from '../store/schema.js'
import type { Db } from '../store/types.js'

const ADMIN_TOKEN = ''

/** The owner of a draft or preview. It is the account's id, because several accounts can have one email address. */
export function authorOf({ accountId = ADMIN_TOKEN }: Author): string {
  return accountId
}

/**
 * A condition that holds while the author still has access to the tenant. It is checked at each use of a link, so the
 * code that removes someone's access need not revoke their links.
 */
export function authorHasAccess(db: Db, { author, tenantId }: typeof drafts | typeof previews): SQL | undefined {
  const member = and(eq(members.userId, author), eq(members.tenantId, tenantId))
  const platformAdmin = and(eq(users.id, author), eq(users.platformAdmin, true))
  return or(
    eq(author, ADMIN_TOKEN),
    exists(db.select({ id: members.userId }).from(members).where(member)),
    exists(db.select({ id: users.id }).from(users).where(platformAdmin)),
  )
}
