import { and, desc, eq, gt, lt } from 'drizzle-orm'
import { actorOf } from '../common/actor.js'
import { StandinError } from '../common/errors.js'
import { sha256 } from '../common/hash.js'
import type { Tenant } from '../points/types.js'
import { writeAudit } from '../records/audit.js'
import { DAY, MINUTE } from '../records/time.js'
import { type Page, type PageQuery, readPage } from '../store/queries.js'
import { tenants, tokens, users } from '../store/schema.js'
import { changePeople } from './accounts.js'
import { randomSecret } from './keys.js'
import type { Scope } from './permissions.js'
import type { Account, Auth, Caller } from './types.js'

export const TOKEN_PREFIX = 'standin_'
const MOST_TOKENS = 200
/**
 * The longest life of a token whose owner signs in through the host. Standin learns such a user's roles only when they
 * visit, so the token must not outlast those roles by long.
 */
const HOSTED_DAYS = 7

export interface Token {
  id: string
  name: string
  tenant: string | null
  scopes: Scope[]
  createdAt: number
  expiresAt: number
  lastUsedAt: number | null
}

function tokenOf({
  id,
  name,
  scopes,
  createdAt,
  expiresAt,
  lastUsedAt,
}: typeof tokens.$inferSelect): Omit<Token, 'tenant'> {
  return { id, name, scopes: scopes as Scope[], createdAt, expiresAt, lastUsedAt }
}

export async function tokenCaller({ store: { db } }: Auth, secret: string): Promise<Caller | undefined> {
  const token = await db
    .select()
    .from(tokens)
    .where(and(eq(tokens.hash, sha256(secret)), gt(tokens.expiresAt, Date.now())))
    .get()
  const account = token && (await db.select().from(users).where(eq(users.id, token.userId)).get())
  if (!token || !account) return undefined
  if (Date.now() - (token.lastUsedAt ?? 0) > MINUTE) {
    // A full disk must not stop reads.
    await db
      .update(tokens)
      .set({ lastUsedAt: Date.now() })
      .where(eq(tokens.id, token.id))
      .catch(() => undefined)
  }
  const held = { id: token.id, tenantId: token.tenantId, scopes: token.scopes as Scope[] }
  return { via: 'token', account, actor: `${actorOf(account)} (token)`, token: held }
}

export function createToken(
  auth: Auth,
  owner: Account,
  { name, tenant, scopes, days }: { name: string; tenant?: Tenant; scopes: Scope[]; days: number },
): Promise<Token & { secret: string }> {
  const secret = TOKEN_PREFIX + randomSecret()
  const tenantId = tenant?.id ?? null
  const expiresAt = Date.now() + (owner.passwordHash ? days : Math.min(days, HOSTED_DAYS)) * DAY
  return changePeople(auth, async (tx) => {
    if ((await tx.$count(tokens, eq(tokens.userId, owner.id))) >= MOST_TOKENS) {
      throw new StandinError('quota-exceeded', `One user can have ${MOST_TOKENS} tokens. Revoke one first.`)
    }
    const values = { hash: sha256(secret), userId: owner.id, tenantId, name, scopes: [...new Set(scopes)], expiresAt }
    const row = await tx.insert(tokens).values(values).returning().get()
    await writeAudit(tx, {
      tenantId,
      actor: actorOf(owner),
      action: 'token.create',
      subject: name,
      details: { scopes },
    })
    return { ...tokenOf(row), tenant: tenant?.slug ?? null, secret }
  })
}

export async function listTokens({ store }: Auth, owner: Account, query: PageQuery): Promise<Page<Token>> {
  const read = async (rows: number): Promise<Token[]> => {
    const found = await store.db
      .select({ token: tokens, tenant: tenants.slug })
      .from(tokens)
      .leftJoin(tenants, eq(tenants.id, tokens.tenantId))
      .where(and(eq(tokens.userId, owner.id), query.cursor ? lt(tokens.id, query.cursor) : undefined))
      .orderBy(desc(tokens.id))
      .limit(rows)
    return found.map(({ token, tenant }) => ({ ...tokenOf(token), tenant }))
  }
  return readPage(query, read, ({ id }) => id)
}

export function revokeToken(auth: Auth, owner: Account, id: string): Promise<void> {
  return changePeople(auth, async (tx) => {
    const [token] = await tx
      .delete(tokens)
      .where(and(eq(tokens.id, id), eq(tokens.userId, owner.id)))
      .returning()
    if (!token) throw new StandinError('not-found', 'You have no such token.')
    await writeAudit(tx, {
      tenantId: token.tenantId,
      actor: actorOf(owner),
      action: 'token.revoke',
      subject: token.name,
    })
  })
}
