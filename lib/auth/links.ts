/** Invitation and reset links, as an admin makes them. Without a tenant, a link concerns the platform. */
import { and, desc, eq, exists, gt, isNull, lt, or, type SQL, sql } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { writeAudit } from '../records/audit.js'
import { DAY } from '../records/time.js'
import { contains, type Page, type PageQuery, readPage } from '../store/queries.js'
import { links, members, users } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import { changePeople } from './accounts.js'
import { refuseHosted } from './directory.js'
import { randomSecret } from './keys.js'
import { findMember } from './members.js'
import type { Role } from './permissions.js'
import type { Auth, Caller } from './types.js'
import { findUser } from './users.js'

const LIFETIME_MS = { invitation: 7 * DAY, reset: DAY }
const MOST_OPEN = 500

export type Link = typeof links.$inferSelect

export interface IssuedLink {
  id: string
  kind: Link['kind']
  token: string
  expiresAt: number
}

export interface Invitation {
  id: string
  email: string
  role: Role
  createdAt: number
  expiresAt: number
}

function ofTenant(tenantId: string | null): SQL {
  return tenantId ? eq(links.tenantId, tenantId) : isNull(links.tenantId)
}

/**
 * A condition that matches the links which can still be used. Whoever made a link has seen it, so it is valid only for
 * as long as they have the right to make it again.
 */
export function isOpen(db: Db): SQL | undefined {
  const platformAdmin = and(eq(users.id, links.createdBy), eq(users.platformAdmin, true))
  const admin = and(
    eq(members.userId, links.createdBy),
    eq(members.tenantId, links.tenantId),
    eq(members.role, 'admin'),
  )
  return and(
    gt(links.expiresAt, Date.now()),
    or(
      isNull(links.createdBy),
      exists(db.select().from(users).where(platformAdmin)),
      exists(db.select().from(members).where(admin)),
    ),
  )
}

/** A new link replaces the last of its kind for that address. */
async function issue(
  tx: Transaction,
  { actor, account }: Caller,
  link: Pick<Link, 'kind' | 'email' | 'tenantId' | 'userId' | 'role'>,
): Promise<IssuedLink> {
  const { kind, email, tenantId, role } = link
  await tx.delete(links).where(and(ofTenant(tenantId), eq(links.kind, kind), eq(links.email, email)))
  if ((await tx.$count(links, and(ofTenant(tenantId), gt(links.expiresAt, Date.now())))) >= MOST_OPEN) {
    throw new StandinError('quota-exceeded', `${MOST_OPEN} links are open already. Withdraw some invitations first.`)
  }
  const token = randomSecret()
  const { id, expiresAt } = await tx
    .insert(links)
    .values({ ...link, hash: sha256(token), createdBy: account?.id, expiresAt: Date.now() + LIFETIME_MS[kind] })
    .returning()
    .get()
  await writeAudit(tx, { tenantId, actor, action: `${kind}.create`, subject: email, details: role ? { role } : {} })
  return { id, kind, token, expiresAt }
}

/**
 * Makes an invitation. `tell` runs in the same transaction and gets the link's token, of which only a hash is stored.
 */
export function invite(
  auth: Auth,
  caller: Caller,
  to: { email: string; tenantId: string | null; role: Role },
  tell: (tx: Transaction, link: IssuedLink) => Promise<void>,
): Promise<IssuedLink> {
  return changePeople(auth, async (tx) => {
    const link = await issue(tx, caller, { ...to, kind: 'invitation', userId: null })
    await tell(tx, link)
    return link
  })
}

export function issueReset(auth: Auth, caller: Caller, tenantId: string | null, userId: string): Promise<IssuedLink> {
  return changePeople(auth, async (tx) => {
    const account = tenantId ? await findMember(tx, { tenantId, userId }) : await findUser(tx, userId)
    refuseHosted(account)
    return issue(tx, caller, { kind: 'reset', email: account.email, tenantId, userId, role: null })
  })
}

export function listInvitations(auth: Auth, tenantId: string | null, query: PageQuery): Promise<Page<Invitation>> {
  const { db } = auth.store
  const { id, email, createdAt, expiresAt } = links
  const wanted = and(contains(email, query.search), query.cursor ? lt(id, query.cursor) : undefined)
  const newestFirst = db
    .select({ id, email, role: sql<Role>`${links.role}`, createdAt, expiresAt })
    .from(links)
    .where(and(ofTenant(tenantId), eq(links.kind, 'invitation'), isOpen(db), wanted))
    .orderBy(desc(id))
  return readPage(
    query,
    (rows) => newestFirst.limit(rows),
    (invitation) => invitation.id,
  )
}

export function revokeInvitation(auth: Auth, { actor }: Caller, tenantId: string | null, id: string): Promise<void> {
  return changePeople(auth, async (tx) => {
    const [link] = await tx
      .delete(links)
      .where(and(ofTenant(tenantId), eq(links.kind, 'invitation'), eq(links.id, id)))
      .returning()
    if (!link) throw new StandinError('not-found', 'There is no such invitation.')
    await writeAudit(tx, { tenantId, actor, action: 'invitation.revoke', subject: link.email })
  })
}
