import { eq, inArray } from 'drizzle-orm'
import { actorOf } from '../common/actor.js'
import { StandinError } from '../common/errors.js'
import { writeAudit } from '../records/audit.js'
import { type Page, type PageQuery, readPage } from '../store/queries.js'
import { members, tenants, users } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import { changePeople, type Person, personOf } from './accounts.js'
import { BY_EMAIL, cursorOf, peopleOnPage, refuseHosted, refuseLastAdmin } from './directory.js'
import type { Role } from './permissions.js'
import type { Account, Auth, Caller } from './types.js'

export interface User extends Person {
  platformAdmin: boolean
  tenants: { slug: string; role: Role }[]
  createdAt: number
}

async function usersOf(db: Db, accounts: Account[]): Promise<User[]> {
  const ids = accounts.map(({ id }) => id)
  const memberships = await db
    .select({ userId: members.userId, slug: tenants.slug, role: members.role })
    .from(members)
    .innerJoin(tenants, eq(tenants.id, members.tenantId))
    .where(inArray(members.userId, ids))
    .orderBy(tenants.slug)
  return accounts.map((account) => ({
    ...personOf(account),
    platformAdmin: account.platformAdmin,
    tenants: memberships.filter(({ userId }) => userId === account.id).map(({ slug, role }) => ({ slug, role })),
    createdAt: account.createdAt,
  }))
}

export async function findUser(db: Db, id: string): Promise<Account> {
  const account = await db.select().from(users).where(eq(users.id, id)).get()
  if (!account) throw new StandinError('not-found', 'There is no such user.')
  return account
}

export function listUsers({ store: { db } }: Auth, query: PageQuery): Promise<Page<User>> {
  const ordered = db
    .select()
    .from(users)
    .where(peopleOnPage(query))
    .orderBy(...BY_EMAIL)
  return readPage(query, async (rows) => usersOf(db, await ordered.limit(rows)), cursorOf)
}

async function refuseLastPlatformAdmin(tx: Transaction, { email, platformAdmin }: Account): Promise<void> {
  if (!platformAdmin || (await tx.$count(users, eq(users.platformAdmin, true))) > 1) return
  throw new StandinError('in-use', `${email} is the last platform admin. Make someone else one first.`)
}

export function setPlatformAdmin(auth: Auth, { actor }: Caller, id: string, platformAdmin: boolean): Promise<User> {
  return changePeople(auth, async (tx) => {
    const account = await findUser(tx, id)
    if (account.platformAdmin !== platformAdmin) {
      refuseHosted(account)
      await refuseLastPlatformAdmin(tx, account)
      await tx.update(users).set({ platformAdmin }).where(eq(users.id, id))
      const action = platformAdmin ? 'user.promote' : 'user.demote'
      await writeAudit(tx, { tenantId: null, actor, action, subject: account.email })
    }
    const [user] = await usersOf(tx, [{ ...account, platformAdmin }])
    return user as User
  })
}

export function rename(auth: Auth, account: Account, name: string): Promise<Account> {
  const { id, email } = account
  refuseHosted(account)
  return changePeople(auth, async (tx) => {
    await writeAudit(tx, {
      tenantId: null,
      actor: actorOf(account),
      action: 'user.rename',
      subject: email,
      details: { name },
    })
    return tx.update(users).set({ name }).where(eq(users.id, id)).returning().get()
  })
}

export function deleteUser(auth: Auth, { actor }: Caller, id: string, force: boolean): Promise<void> {
  return changePeople(auth, async (tx) => {
    const account = await findUser(tx, id)
    await refuseLastPlatformAdmin(tx, account)
    if (!force) await refuseLastAdmin(tx, account)
    for (const { tenantId } of await tx.select().from(members).where(eq(members.userId, id))) {
      await writeAudit(tx, { tenantId, actor, action: 'member.remove', subject: account.email })
    }
    await tx.delete(users).where(eq(users.id, id))
    await writeAudit(tx, { tenantId: null, actor, action: 'user.delete', subject: account.email })
  })
}
