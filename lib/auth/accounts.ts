/**
 * Email addresses are not verified, and a tenant's admin sees every link that the tenant makes. So an account is
 * identified by its address and password together, never by the address alone. Inviting or resetting an address
 * therefore behaves the same whether or not someone else uses it, and gives no access to their account.
 */
import { randomUUID } from 'node:crypto'
import { and, eq, inArray, isNotNull, ne } from 'drizzle-orm'
import { members, sessions, users } from '../store/schema.js'
import type { Db, Transaction } from '../store/types.js'
import { hashPassword, newRecipe, recipeOf } from './passwords.js'
import type { Role } from './permissions.js'
import { networkOf } from './throttle.js'
import type { Account, Auth } from './types.js'

export interface Credentials {
  email: string
  /** The password under each recipe that this address has in use. */
  hashes: string[]
}

/** All changes to people take one lock, so that a check such as "is this the last admin" stays true. */
export function changePeople<Result>({ store }: Auth, work: (tx: Transaction) => Promise<Result>): Promise<Result> {
  return store.transaction('people', work)
}

/**
 * Hashes a password for an email address. The accounts of one address share a salt, so the time that this takes does
 * not tell whether there are any. `address` is the client's network address.
 */
export async function credentialsOf(
  { store, secret }: Auth,
  email: string,
  password: string,
  address = '',
): Promise<Credentials> {
  const stored = await store.db
    .select({ hash: users.passwordHash })
    .from(users)
    .where(and(eq(users.email, email), isNotNull(users.passwordHash)))
  const recipes = stored.length ? new Set(stored.map(({ hash }) => recipeOf(String(hash)))) : [newRecipe(secret, email)]
  const hashes = [...recipes].map((recipe) => hashPassword(password, recipe, networkOf(address)))
  return { email, hashes: await Promise.all(hashes) }
}

export function findAccount(db: Db, { email, hashes }: Credentials): Promise<Account | undefined> {
  return db
    .select()
    .from(users)
    .where(and(eq(users.email, email), inArray(users.passwordHash, hashes)))
    .get()
}

/**
 * Finds the account with these credentials, or creates it. A new one gets a random id, which does not reveal its age.
 */
export async function claimAccount(tx: Transaction, credentials: Credentials, name?: string): Promise<Account> {
  const { email, hashes } = credentials
  const account = { id: randomUUID(), email, name: name ?? email, passwordHash: hashes[0] }
  return (await findAccount(tx, credentials)) ?? tx.insert(users).values(account).returning().get()
}

/** Makes the account a member of the tenant. If it is one already, its role can rise but never falls. */
export async function joinTenant(tx: Transaction, userId: string, tenantId: string, role: Role): Promise<void> {
  const insert = tx.insert(members).values({ tenantId, userId, role })
  if (role === 'admin') await insert.onConflictDoUpdate({ target: [members.tenantId, members.userId], set: { role } })
  else await insert.onConflictDoNothing()
}

export function promote(tx: Transaction, { id }: Account): Promise<Account> {
  return tx.update(users).set({ platformAdmin: true }).where(eq(users.id, id)).returning().get()
}

/**
 * Sets the password, and ends all sessions but `keptSession`. Another account that already has these credentials is
 * merged into this one.
 */
export async function setPassword(
  tx: Transaction,
  { id }: Account,
  credentials: Credentials,
  keptSession = '',
): Promise<Account> {
  const twin = await findAccount(tx, credentials)
  if (twin && twin.id !== id) {
    for (const { tenantId, role } of await tx.select().from(members).where(eq(members.userId, twin.id))) {
      await joinTenant(tx, id, tenantId, role)
    }
    await tx.delete(users).where(eq(users.id, twin.id))
  }
  await tx.delete(sessions).where(and(eq(sessions.userId, id), ne(sessions.id, keptSession)))
  return tx
    .update(users)
    .set({ passwordHash: credentials.hashes[0], ...(twin?.platformAdmin && { platformAdmin: true }) })
    .where(eq(users.id, id))
    .returning()
    .get()
}

/** Deletes the account, with its sessions and tokens, unless it is a member of some tenant or a platform admin. */
export async function deleteIfWithoutRights(tx: Transaction, userId: string): Promise<void> {
  if (await tx.$count(members, eq(members.userId, userId))) return
  await tx.delete(users).where(and(eq(users.id, userId), eq(users.platformAdmin, false)))
}

export interface Person {
  id: string
  email: string
  name: string
  hosted: boolean
}

export function personOf({ id, email, name, passwordHash }: Account): Person {
  return { id, email, name, hosted: passwordHash === null }
}
