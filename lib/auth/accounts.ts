/**
 * Nobody verifies an address, and a tenant's admin holds every link that the tenant makes. So an address names no
 * account by itself: address and password together do. Inviting or resetting an address therefore behaves the same
 * whether or not someone else uses it, and gives no hold on them.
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

/** The accounts of one address share a salt, so this takes as long with no account as with several. */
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

/** The account that the credentials prove, or else a new one. Its id is random, so as not to tell its age. */
export async function claimAccount(tx: Transaction, credentials: Credentials, name?: string): Promise<Account> {
  const { email, hashes } = credentials
  const account = { id: randomUUID(), email, name: name ?? email, passwordHash: hashes[0] }
  return (await findAccount(tx, credentials)) ?? tx.insert(users).values(account).returning().get()
}

/** Joining never lowers a role. */
export async function join(tx: Transaction, userId: string, tenantId: string, role: Role): Promise<void> {
  const insert = tx.insert(members).values({ tenantId, userId, role })
  if (role === 'admin') await insert.onConflictDoUpdate({ target: [members.tenantId, members.userId], set: { role } })
  else await insert.onConflictDoNothing()
}

export function promote(tx: Transaction, { id }: Account): Promise<Account> {
  return tx.update(users).set({ platformAdmin: true }).where(eq(users.id, id)).returning().get()
}

/** Ends the account's sessions but one. An account that already has these credentials is merged into this one. */
export async function setPassword(
  tx: Transaction,
  { id }: Account,
  credentials: Credentials,
  keptSession = '',
): Promise<Account> {
  const twin = await findAccount(tx, credentials)
  if (twin && twin.id !== id) {
    for (const { tenantId, role } of await tx.select().from(members).where(eq(members.userId, twin.id))) {
      await join(tx, id, tenantId, role)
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

/** An account that has lost its last right goes, with its sessions and tokens. */
export async function dropIfIdle(tx: Transaction, userId: string): Promise<void> {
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
