import { eq } from 'drizzle-orm'
import { isStandinError, StandinError } from '../common/errors.js'
import { writeAudit } from '../records/audit.js'
import { users } from '../store/schema.js'
import { changePeople, claimAccount, credentialsOf, findAccount, promote, setPassword } from './accounts.js'
import { ADMIN_TOKEN_ACTOR, accountOf } from './callers.js'
import { isSameSecret } from './keys.js'
import { lastAccountOf, type SignedIn, startSession } from './sessions.js'
import { chargeAttempt, chargeKnownBrowser, type Refund } from './throttle.js'
import type { Auth, Caller, Source } from './types.js'

/**
 * Counts a sign-in attempt. When the network is throttled, a browser that has signed in before may use attempts of its
 * own. `only` is then the one account that it may sign in to.
 */
async function allowTry(auth: Auth, source: Source, email: string): Promise<{ refund: Refund; only?: string }> {
  try {
    return { refund: await chargeAttempt(auth, source.address, email) }
  } catch (error) {
    const only = isStandinError(error, 'throttled') && (await lastAccountOf(auth, source))
    if (!only) throw error
    return { refund: await chargeKnownBrowser(auth, only), only }
  }
}

export async function signIn(
  auth: Auth,
  source: Source,
  given: { email: string; password: string },
): Promise<SignedIn> {
  const { refund, only } = await allowTry(auth, source, given.email)
  const account = await findAccount(
    auth.store.db,
    await credentialsOf(auth, given.email, given.password, source.address),
  )
  if (!account || (only && only !== account.id)) {
    throw new StandinError('wrong-credentials', 'The email address or the password is wrong.')
  }
  await refund()
  return startSession(auth, account, source)
}

export async function needsSetup({ store }: Auth): Promise<boolean> {
  return (await store.db.$count(users, eq(users.platformAdmin, true))) === 0
}

/**
 * Makes a platform admin with the admin token. That is how the first one gets in, and how one who is locked out gets
 * back.
 */
export async function setUp(
  auth: Auth,
  source: Source,
  { adminToken, email, name, password }: { adminToken: string; email: string; name?: string; password: string },
): Promise<SignedIn> {
  const refund = await chargeAttempt(auth, source.address, ADMIN_TOKEN_ACTOR)
  if (!isSameSecret(adminToken.trim(), auth.adminToken)) {
    const where = 'It is STANDIN_ADMIN_TOKEN, or else the file admin-token in the data folder.'
    throw new StandinError('wrong-credentials', `That is not the admin token. ${where}`)
  }
  await refund()
  const credentials = await credentialsOf(auth, email, password, source.address)
  const account = await changePeople(auth, async (tx) => {
    await writeAudit(tx, { tenantId: null, actor: ADMIN_TOKEN_ACTOR, action: 'user.promote', subject: email })
    return promote(tx, await claimAccount(tx, credentials, name))
  })
  return startSession(auth, account, source)
}

export async function changePassword(
  auth: Auth,
  caller: Caller,
  source: Source,
  { current, password }: { current: string; password: string },
): Promise<void> {
  const account = accountOf(caller)
  const { db } = auth.store
  // This attempt is never refunded, because the new password is also a guess at the other accounts of this address.
  await chargeAttempt(auth, source.address, account.email)
  const proven = await findAccount(db, await credentialsOf(auth, account.email, current, source.address))
  if (proven?.id !== account.id) throw new StandinError('invalid-input', 'current: that is not your password.')
  const credentials = await credentialsOf(auth, account.email, password, source.address)
  await changePeople(auth, async (tx) => {
    await setPassword(tx, account, credentials, caller.sessionId)
    await writeAudit(tx, { tenantId: null, actor: caller.actor, action: 'user.password', subject: account.email })
  })
}
