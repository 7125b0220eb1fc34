import { and, eq, getTableColumns, gt } from 'drizzle-orm'
import { actorOf } from '../common/actor.js'
import { cookieHeader, readCookie } from '../common/cookies.js'
import { DAY } from '../records/time.js'
import { sessions, users } from '../store/schema.js'
import { sign, verify } from './keys.js'
import type { Account, Auth, Caller, Source } from './types.js'

const SESSION_COOKIE = 'standin-console'
const SESSION_MS = 14 * DAY
const BROWSER_COOKIE = 'standin-console-browser'
const BROWSER_MS = 365 * DAY

export interface SignedIn {
  caller: Caller
  /** `Set-Cookie` values. */
  cookies: string[]
}

export async function startSession(auth: Auth, account: Account, { secure }: Source): Promise<SignedIn> {
  const now = Date.now()
  const { id, expiresAt } = await auth.store.db
    .insert(sessions)
    .values({ userId: account.id, expiresAt: now + SESSION_MS })
    .returning()
    .get()
  const session = await sign(auth.secret, 'console-session', id, expiresAt)
  const browser = await sign(auth.secret, 'console-browser', account.id, now + BROWSER_MS)
  return {
    caller: { via: 'password', account, actor: actorOf(account), sessionId: id },
    cookies: [
      cookieHeader(SESSION_COOKIE, session, SESSION_MS / 1000, secure),
      cookieHeader(BROWSER_COOKIE, browser, BROWSER_MS / 1000, secure),
    ],
  }
}

function sessionIdOf({ secret }: Auth, { headers, secure }: Source): Promise<string | undefined> {
  return verify(secret, 'console-session', readCookie(headers, SESSION_COOKIE, secure))
}

export async function sessionCaller(auth: Auth, source: Source): Promise<Caller | undefined> {
  const sessionId = await sessionIdOf(auth, source)
  if (!sessionId) return undefined
  const account = await auth.store.db
    .select(getTableColumns(users))
    .from(sessions)
    .innerJoin(users, eq(users.id, sessions.userId))
    .where(and(eq(sessions.id, sessionId), gt(sessions.expiresAt, Date.now())))
    .get()
  return account && { via: 'password', account, actor: actorOf(account), sessionId }
}

/** Ends the request's session, and returns the `Set-Cookie` value that removes its cookie. */
export async function endSession(auth: Auth, source: Source): Promise<string> {
  const id = await sessionIdOf(auth, source)
  if (id) await auth.store.db.delete(sessions).where(eq(sessions.id, id))
  return cookieHeader(SESSION_COOKIE, '', 0, source.secure)
}

/**
 * The id of the account that last signed in with this browser. It grants only extra sign-in attempts for that account.
 */
export function lastAccountOf({ secret }: Auth, { headers, secure }: Source): Promise<string | undefined> {
  return verify(secret, 'console-browser', readCookie(headers, BROWSER_COOKIE, secure))
}
