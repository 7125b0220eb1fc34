import { randomBytes, randomUUID, scrypt, timingSafeEqual } from 'node:crypto'
import { promisify } from 'node:util'
import { and, eq } from 'drizzle-orm'
import { redirect } from 'next/navigation'
import type { Tenant } from 'standin'
import { z } from 'zod'
import { database } from './database'
import { DEMO_SHOPPER } from './demo-shopper'
import { type Refusal, readForm } from './forms'
import { type Customer, startSession } from './session'
import { customers } from './tables'

const derive = promisify<string, string, number, Buffer>(scrypt)

const registration = z.object({
  name: z.string().trim().min(1, 'Please give your name.').max(100),
  email: z.string().trim().toLowerCase().max(200).pipe(z.email('That is not an email address.')),
  password: z.string().min(8, 'The password needs at least 8 characters.').max(200),
})

async function hashPassword(password: string, salt = randomBytes(16).toString('hex')): Promise<string> {
  return `${salt}:${(await derive(password, salt, 32)).toString('hex')}`
}

async function addCustomer(tenant: Tenant, details: z.infer<typeof registration>): Promise<Customer | undefined> {
  const row = { ...details, id: randomUUID(), tenant: tenant.id, password: await hashPassword(details.password) }
  const [added] = await (await database()).insert(customers).values(row).onConflictDoNothing().returning()
  return added
}

export async function register(tenant: Tenant, form: FormData): Promise<Refusal> {
  const details = readForm(form, registration)
  if ('error' in details) return details
  const customer = await addCustomer(tenant, details)
  if (!customer) return { error: 'There is already an account with that email address.' }
  await startSession(tenant, customer)
  redirect('/account')
}

export async function signIn(tenant: Tenant, form: FormData): Promise<Refusal> {
  const email = String(form.get('email')).trim().toLowerCase()
  if (email === DEMO_SHOPPER.email) await addCustomer(tenant, DEMO_SHOPPER)
  const [customer] = await (await database())
    .select()
    .from(customers)
    .where(and(eq(customers.tenant, tenant.id), eq(customers.email, email)))
  // An unknown address costs a hash too, so that the time does not tell who has an account.
  const hash = await hashPassword(String(form.get('password')), customer?.password.split(':')[0])
  if (!customer || !timingSafeEqual(Buffer.from(hash), Buffer.from(customer.password))) {
    return { error: 'Wrong email or password.' }
  }
  await startSession(tenant, customer)
  redirect('/account')
}
