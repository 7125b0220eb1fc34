/** Invitation and reset links, as their holder uses them. */

import { and, eq } from 'drizzle-orm'
import { actorOf } from '../common/actor.js'
import { StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import { writeAudit } from '../records/audit.js'
import { links, tenants, tokens } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import {
  type Credentials,
  changePeople,
  claimAccount,
  credentialsOf,
  joinTenant,
  promote,
  setPassword,
} from './accounts.js'
import { isOpen, type Link } from './links.js'
import { findMember, leaveTenant } from './members.js'
import { type SignedIn, startSession } from './sessions.js'
import { chargeAttempt } from './throttle.js'
import type { Account, Auth, Source } from './types.js'
import { findUser } from './users.js'

export interface OpenedLink extends Pick<Link, 'kind' | 'email' | 'role'> {
  tenant: { slug: string; name: string } | null
}

async function findLink(db: Db, token: string): Promise<Link> {
  const link = await db
    .select()
    .from(links)
    .where(and(eq(links.hash, sha256(token)), isOpen(db)))
    .get()
  if (link) return link
  throw new StandinError('link-expired', 'This link has expired, or was used or withdrawn. Ask an admin for a new one.')
}

export async function openLink({ store: { db } }: Auth, token: string): Promise<OpenedLink> {
  const { kind, email, role, tenantId } = await findLink(db, token)
  const tenant = tenantId
    ? await db.select({ slug: tenants.slug, name: tenants.name }).from(tenants).where(eq(tenants.id, tenantId)).get()
    : undefined
  return { kind, email, role, tenant: tenant ?? null }
}

async function acceptInvitation(tx: Transaction, link: Link, given: Credentials, name?: string): Promise<Account> {
  const account = await claimAccount(tx, given, name)
  if (!link.tenantId || !link.role) return promote(tx, account)
  await joinTenant(tx, account.id, link.tenantId, link.role)
  return account
}

/**
 * Applies a reset link that a tenant's admin made. Only the membership of that tenant moves to the new credentials, so
 * the link gives no hold on anything else that the old account has.
 */
async function resetMember(tx: Transaction, tenantId: string, userId: string, given: Credentials): Promise<Account> {
  const member = await findMember(tx, { tenantId, userId })
  const account = await claimAccount(tx, given, member.name)
  if (account.id !== userId) {
    await joinTenant(tx, account.id, tenantId, member.role)
    await leaveTenant(tx, member, tenantId)
  }
  return account
}

async function resetUser(tx: Transaction, userId: string, given: Credentials): Promise<Account> {
  await tx.delete(tokens).where(eq(tokens.userId, userId))
  return setPassword(tx, await findUser(tx, userId), given)
}

function applyLink(tx: Transaction, link: Link, given: Credentials, name?: string): Promise<Account> {
  const { tenantId, userId } = link
  if (!userId) return acceptInvitation(tx, link, given, name)
  return tenantId ? resetMember(tx, tenantId, userId, given) : resetUser(tx, userId, given)
}

export async function acceptLink(
  auth: Auth,
  source: Source,
  { token, name, password }: { token: string; name?: string; password: string },
): Promise<SignedIn> {
  const { email } = await findLink(auth.store.db, token)
  // This attempt is never refunded, because the password is also a guess at the accounts that the address already has.
  await chargeAttempt(auth, source.address, email)
  const credentials = await credentialsOf(auth, email, password, source.address)
  const account = await changePeople(auth, async (tx) => {
    const link = await findLink(tx, token)
    const { id, kind, tenantId } = link
    await tx.delete(links).where(eq(links.id, id))
    const holder = await applyLink(tx, link, credentials, name)
    await writeAudit(tx, { tenantId, actor: actorOf(holder), action: `${kind}.accept`, subject: email })
    return holder
  })
  return startSession(auth, account, source)
}
