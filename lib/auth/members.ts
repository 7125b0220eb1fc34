import { and, eq, getTableColumns, type SQL } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { writeAudit } from '../records/audit.js'
import { type Page, type PageQuery, readPage } from '../store/queries.js'
import { links, members, tokens, users } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import { changePeople, deleteIfWithoutRights, type Person, personOf } from './accounts.js'
import { authorizePlatform } from './authorize.js'
import { BY_EMAIL, cursorOf, peopleOnPage, refuseHosted, refuseLastAdmin } from './directory.js'
import type { Role } from './permissions.js'
import type { Account, Auth, Caller } from './types.js'

export interface Member extends Person {
  role: Role
  createdAt: number
}

interface Membership {
  tenantId: string
  userId: string
}

/** `createdAt` is when the account joined the tenant. The account's own age could reveal that it belongs to others. */
type MemberRow = Account & { role: Role }

function isMembership({ tenantId, userId }: Membership): SQL | undefined {
  return and(eq(members.tenantId, tenantId), eq(members.userId, userId))
}

function readMembers(db: Db, where: SQL | undefined, rows: number): Promise<MemberRow[]> {
  return db
    .select({ ...getTableColumns(users), role: members.role, createdAt: members.createdAt })
    .from(members)
    .innerJoin(users, eq(users.id, members.userId))
    .where(where)
    .orderBy(...BY_EMAIL)
    .limit(rows)
}

function memberOf(row: MemberRow): Member {
  return { ...personOf(row), role: row.role, createdAt: row.createdAt }
}

export async function findMember(db: Db, membership: Membership): Promise<MemberRow> {
  const [member] = await readMembers(db, isMembership(membership), 1)
  if (!member) throw new StandinError('not-found', 'This tenant has no such member.')
  return member
}

export function listMembers({ store }: Auth, tenantId: string, query: PageQuery): Promise<Page<Member>> {
  const where = and(eq(members.tenantId, tenantId), peopleOnPage(query))
  return readPage(query, async (rows) => (await readMembers(store.db, where, rows)).map(memberOf), cursorOf)
}

export function setRole(auth: Auth, { actor }: Caller, membership: Membership, role: Role): Promise<Member> {
  const { tenantId } = membership
  return changePeople(auth, async (tx) => {
    const member = await findMember(tx, membership)
    if (member.role === role) return memberOf(member)
    refuseHosted(member)
    await refuseLastAdmin(tx, member, tenantId)
    await tx.update(members).set({ role }).where(isMembership(membership))
    await writeAudit(tx, { tenantId, actor, action: 'member.role', subject: member.email, details: { role } })
    return memberOf({ ...member, role })
  })
}

/** Takes an account out of a tenant, with its tokens for that tenant and the links that would let it back in. */
export async function leaveTenant(tx: Transaction, { id: userId, email }: Account, tenantId: string): Promise<void> {
  await tx.delete(members).where(isMembership({ tenantId, userId }))
  await tx.delete(tokens).where(and(eq(tokens.tenantId, tenantId), eq(tokens.userId, userId)))
  await tx.delete(links).where(and(eq(links.tenantId, tenantId), eq(links.email, email)))
  await deleteIfWithoutRights(tx, userId)
}

export async function removeMember(auth: Auth, caller: Caller, membership: Membership, force: boolean): Promise<void> {
  const { tenantId } = membership
  if (force) authorizePlatform(caller)
  await changePeople(auth, async (tx) => {
    const member = await findMember(tx, membership)
    if (!force) await refuseLastAdmin(tx, member, tenantId)
    await leaveTenant(tx, member, tenantId)
    await writeAudit(tx, { tenantId, actor: caller.actor, action: 'member.remove', subject: member.email })
  })
}
