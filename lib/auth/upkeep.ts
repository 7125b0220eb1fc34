import { lt } from 'drizzle-orm'
import type { Seed } from '../points/config.js'
import { writeAudit } from '../records/audit.js'
import { DAY } from '../records/time.js'
import { links, marks, sessions, throttles, tokens, users } from '../store/schema.js'
import { changePeople, claimAccount, credentialsOf, joinTenant, promote } from './accounts.js'
import { rolesById } from './hosted.js'
import type { Auth } from './types.js'

/** An expired token stays in its owner's list for a while, where it explains why a script stopped working. */
const EXPIRED_TOKEN_MS = 30 * DAY

/**
 * Creates the seed's users. It runs once in the life of a store, and never in one that has users, so that a deleted
 * seed account does not come back.
 */
export async function seedUsers(auth: Auth, seed: Seed['users'] = []): Promise<void> {
  const { db } = auth.store
  if (seed.length === 0 || (await db.$count(users))) return
  const prepared = await Promise.all(
    seed.map(async (user) => ({ user, given: await credentialsOf(auth, user.email.toLowerCase(), user.password) })),
  )
  await changePeople(auth, async (tx) => {
    const first = await tx.insert(marks).values({ name: 'users-seeded', value: '' }).onConflictDoNothing().returning()
    for (const { user, given } of first.length ? prepared : []) {
      const account = await claimAccount(tx, given, user.name)
      if (user.platformAdmin) await promote(tx, account)
      for (const [tenantId, role] of Object.entries(await rolesById(tx, user))) {
        await joinTenant(tx, account.id, tenantId, role)
      }
      await writeAudit(tx, { tenantId: null, actor: 'seed', action: 'user.create', subject: account.email })
    }
  })
}

export async function sweepExpired({ store: { db } }: Auth): Promise<void> {
  await db.delete(sessions).where(lt(sessions.expiresAt, Date.now()))
  await db.delete(links).where(lt(links.expiresAt, Date.now()))
  await db.delete(throttles).where(lt(throttles.resetAt, Date.now()))
  await db.delete(tokens).where(lt(tokens.expiresAt, Date.now() - EXPIRED_TOKEN_MS))
}
