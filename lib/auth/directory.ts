/** What the lists of members and of users have in common. */
import { and, eq, gt, or, type SQL } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { contains, type PageQuery } from '../store/queries.js'
import { members, tenants, users } from '../store/schema.js'
import type { Transaction } from '../store/types.js'
import type { Person } from './accounts.js'
import type { Account } from './types.js'

export const BY_EMAIL = [users.email, users.id]

export function cursorOf({ email, id }: Person): string {
  return `${id} ${email}`
}

export function peopleOnPage({ cursor, search }: PageQuery): SQL | undefined {
  const [id = '', ...rest] = cursor?.split(' ') ?? []
  const email = rest.join(' ')
  return and(
    cursor ? or(gt(users.email, email), and(eq(users.email, email), gt(users.id, id))) : undefined,
    or(contains(users.email, search), contains(users.name, search)),
  )
}

export function refuseHosted({ email, passwordHash }: Account): void {
  if (passwordHash !== null) return
  throw new StandinError('conflict', `${email} signs in through the host, which decides that. Change it there.`)
}

/** Refuses to leave one tenant, or any, without an admin. */
export async function refuseLastAdmin(tx: Transaction, { id, email }: Account, tenantId?: string): Promise<void> {
  const isAdmin = eq(members.role, 'admin')
  const led = await tx
    .select({ id: tenants.id, slug: tenants.slug })
    .from(members)
    .innerJoin(tenants, eq(tenants.id, members.tenantId))
    .where(and(isAdmin, eq(members.userId, id), tenantId ? eq(members.tenantId, tenantId) : undefined))
  for (const tenant of led) {
    if ((await tx.$count(members, and(isAdmin, eq(members.tenantId, tenant.id)))) > 1) continue
    throw new StandinError('in-use', `${email} is the last admin of ${tenant.slug}. Make someone else an admin first.`)
  }
}
