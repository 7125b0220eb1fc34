import { isDeepStrictEqual } from 'node:util'
import { and, eq, inArray, or } from 'drizzle-orm'
import { StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import type { ConsoleUser } from '../points/config.js'
import { HOST, writeAudit } from '../records/audit.js'
import { isTenant } from '../records/shared.js'
import { members, tenants, users } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import { changePeople, joinTenant } from './accounts.js'
import { ROLES, type Role } from './permissions.js'
import type { Account, Auth } from './types.js'

type RolesById = Record<string, Role>

/** Turns the roles that the host gives by slug or external id into roles by tenant id. Unknown tenants are left out. */
export async function rolesById(db: Db, { roles = {}, rolesByExternalId = {} }: ConsoleUser): Promise<RolesById> {
  const odd = [...Object.entries(roles), ...Object.entries(rolesByExternalId)].find(([, role]) => !ROLES.includes(role))
  if (odd) {
    throw new StandinError('config-invalid', `standin.config: "${odd[1]}" is not a role. Use "admin" or "developer".`)
  }
  const bySlug = new Map(Object.entries(roles))
  const byExternalId = new Map<string | null, Role>(Object.entries(rolesByExternalId))
  const found = await db
    .select({ id: tenants.id, slug: tenants.slug, externalId: tenants.externalId })
    .from(tenants)
    .where(
      and(
        isTenant,
        or(inArray(tenants.slug, Object.keys(roles)), inArray(tenants.externalId, Object.keys(rolesByExternalId))),
      ),
    )
  return Object.fromEntries(
    found.map(({ id, slug, externalId }) => [id, (byExternalId.get(externalId) ?? bySlug.get(slug)) as Role]),
  )
}

async function storedRoles(db: Db, userId: string): Promise<RolesById> {
  const rows = await db.select().from(members).where(eq(members.userId, userId))
  return Object.fromEntries(rows.map(({ tenantId, role }) => [tenantId, role]))
}

async function replaceRoles(tx: Transaction, { id, email }: Account, roles: RolesById): Promise<void> {
  const before = await storedRoles(tx, id)
  await tx.delete(members).where(eq(members.userId, id))
  for (const tenantId of Object.keys({ ...before, ...roles })) {
    const role = roles[tenantId]
    if (role) await joinTenant(tx, id, tenantId, role)
    if (role === before[tenantId]) continue
    const change = role ? { action: 'member.role', details: { role } } : { action: 'member.remove' }
    await writeAudit(tx, { tenantId, actor: HOST, subject: email, ...change })
  }
}

/**
 * Mirrors someone whom the host has signed in as an account without a password, so that tokens and the audit have an
 * owner. It is never the account of someone who set a password for the same address.
 */
export async function hostedAccount(auth: Auth, user: ConsoleUser): Promise<Account> {
  const { db } = auth.store
  const email = user.email.trim().toLowerCase()
  const id = `host-${sha256(email).slice(0, 32)}`
  const profile = { name: user.name ?? email, platformAdmin: user.platformAdmin === true }
  const [known, roles, before] = await Promise.all([
    db.select().from(users).where(eq(users.id, id)).get(),
    rolesById(db, user),
    storedRoles(db, id),
  ])
  if (known && isDeepStrictEqual([known, before], [{ ...known, ...profile }, roles])) return known
  return changePeople(auth, async (tx) => {
    const account = await tx
      .insert(users)
      .values({ id, email, ...profile })
      .onConflictDoUpdate({ target: users.id, set: profile })
      .returning()
      .get()
    if (account.platformAdmin !== (known?.platformAdmin ?? false)) {
      const action = account.platformAdmin ? 'user.promote' : 'user.demote'
      await writeAudit(tx, { tenantId: null, actor: HOST, action, subject: email })
    }
    await replaceRoles(tx, account, roles)
    return account
  })
}
