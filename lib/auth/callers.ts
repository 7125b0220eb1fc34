import { and, eq } from 'drizzle-orm'
import { actorOf } from '../common/actor.js'
import { StandinError } from '../common/errors.js'
import { members, tenants } from '../store/schema.js'
import { type Person, personOf } from './accounts.js'
import { hostedAccount } from './hosted.js'
import { bearerToken, isSameSecret } from './keys.js'
import type { Role } from './permissions.js'
import { sessionCaller } from './sessions.js'
import { TOKEN_PREFIX, tokenCaller } from './tokens.js'
import type { Account, Auth, Caller, Source } from './types.js'

export const ADMIN_TOKEN_ACTOR = 'admin token'

async function findCaller(auth: Auth, request: Request, source: Source): Promise<Caller | undefined> {
  const bearer = bearerToken(request.headers)
  if (bearer && isSameSecret(bearer, auth.adminToken)) {
    return { via: 'admin-token', account: null, actor: ADMIN_TOKEN_ACTOR }
  }
  if (bearer?.startsWith(TOKEN_PREFIX)) return tokenCaller(auth, bearer)
  const hosted = await auth.consoleUser(request)
  if (!hosted) return bearer ? undefined : sessionCaller(auth, source)
  const account = await hostedAccount(auth, hosted)
  return { via: 'host', account, actor: actorOf(account) }
}

export async function authenticate(auth: Auth, request: Request, source: Source): Promise<Caller> {
  const caller = await findCaller(auth, request, source)
  if (caller) return caller
  throw new StandinError(
    'unauthenticated',
    bearerToken(request.headers)
      ? 'The token is unknown, expired or revoked.'
      : 'Sign in, or send a token as "Authorization: Bearer <token>".',
  )
}

/**
 * Gives the account of someone who is signed in to the console. It refuses a token, which may neither make more tokens
 * nor change its owner.
 */
export function accountOf({ account, token }: Caller): Account {
  if (account && !token) return account
  throw new StandinError('forbidden', 'A token cannot do this. Sign in to the console.')
}

export function isPlatformAdmin({ account }: Caller): boolean {
  return account === null || account.platformAdmin
}

export interface CallerDescription {
  via: Caller['via']
  user: Person | null
  platformAdmin: boolean
  tenants: { slug: string; name: string; role: Role }[]
}

export async function describeCaller({ store }: Auth, caller: Caller): Promise<CallerDescription> {
  const { via, account, token } = caller
  if (!account) return { via, user: null, platformAdmin: true, tenants: [] }
  const memberships = await store.db
    .select({ slug: tenants.slug, name: tenants.name, role: members.role })
    .from(members)
    .innerJoin(tenants, eq(tenants.id, members.tenantId))
    .where(and(eq(members.userId, account.id), token?.tenantId ? eq(tenants.id, token.tenantId) : undefined))
    .orderBy(tenants.slug)
  return { via, user: personOf(account), platformAdmin: account.platformAdmin, tenants: memberships }
}
