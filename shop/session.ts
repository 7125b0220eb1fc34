import { randomBytes } from 'node:crypto'
import { eq } from 'drizzle-orm'
import { jwtVerify, SignJWT } from 'jose'
import type { Tenant } from 'standin'
import { COOKIE_DAYS, getCookie, setCookie } from './cookies'
import { database } from './database'
import { keys } from './tables'

export type Customer = { id: string; name: string; email: string }

let key: Promise<Uint8Array> | undefined

async function loadKey(): Promise<Uint8Array> {
  const db = await database()
  await db
    .insert(keys)
    .values({ name: 'session', value: randomBytes(32).toString('hex') })
    .onConflictDoNothing()
  const [stored] = await db.select().from(keys).where(eq(keys.name, 'session'))
  if (!stored) throw new Error('The session key was not stored.')
  return Buffer.from(stored.value, 'hex')
}

function sessionKey(): Promise<Uint8Array> {
  key ??= loadKey()
  return key
}

export async function startSession(tenant: Tenant, { id, name, email }: Customer): Promise<void> {
  const token = new SignJWT({ name, email })
    .setProtectedHeader({ alg: 'HS256' })
    .setSubject(id)
    .setAudience(tenant.id)
    .setExpirationTime(`${COOKIE_DAYS}d`)
  await setCookie('session', await token.sign(await sessionKey()))
}

export const endSession = (): Promise<void> => setCookie('session', '')

/** The tenant is the token's audience, so one tenant's session is worth nothing at another. */
export async function signedInCustomer(tenant: Tenant): Promise<Customer | null> {
  const token = await getCookie('session')
  if (!token) return null
  const options = { audience: tenant.id, algorithms: ['HS256'] }
  return jwtVerify<Customer>(token, await sessionKey(), options).then(
    ({ payload: { sub = '', name, email } }) => ({ id: sub, name, email }),
    () => null,
  )
}
