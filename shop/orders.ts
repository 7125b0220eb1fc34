import { randomUUID } from 'node:crypto'
import { and, desc, eq } from 'drizzle-orm'
import { redirect } from 'next/navigation'
import { isStandinError, type Tenant } from 'standin'
import { emit, runRules } from 'standin/next'
import { z } from 'zod'
import { checkoutValidatePoint } from '@/extension-points/checkout-validate'
import { orderPlacedPoint } from '@/extension-points/order-placed'
import { emptyCart, readCart } from './cart'
import { database } from './database'
import { type Refusal, readForm, refusalOf } from './forms'
import type { Cart, Contact, Order } from './schemas'
import { signedInCustomer } from './session'
import { orders } from './tables'

const field = z.string().trim().max(500, 'That is too long.')
const contactForm = z.object({ name: field, email: field, phone: field, address: field })

const SUMMARY = { id: orders.id, placed: orders.placed, cart: orders.cart }

async function objections(contact: Contact, cart: Cart): Promise<{ message: string; field?: string }[]> {
  try {
    return (await runRules(checkoutValidatePoint, { ...contact, cart })).flat()
  } catch (error) {
    if (isStandinError(error, 'rule-blocked'))
      return [{ message: 'We could not check your order. Please try again shortly.' }]
    throw error
  }
}

export async function placeOrder(tenant: Tenant, form: FormData): Promise<Refusal> {
  const contact = readForm(form, contactForm)
  if ('error' in contact) return contact
  const cart = await readCart()
  const faults = await objections(contact, cart)
  if (faults.length) return refusalOf(faults)

  const order: Order = { id: randomUUID(), placed: new Date().toISOString(), cart }
  const customer = (await signedInCustomer(tenant))?.id
  await (await database()).insert(orders).values({ ...order, ...contact, tenant: tenant.id, customer })
  await emptyCart()
  await emit(orderPlacedPoint, { order, email: contact.email })
  redirect(`/orders/${order.id}`)
}

export async function findOrder(tenant: Tenant, id: string): Promise<Order | undefined> {
  const [order] = await (await database())
    .select(SUMMARY)
    .from(orders)
    .where(and(eq(orders.tenant, tenant.id), eq(orders.id, id)))
  return order
}

export async function ordersOf(tenant: Tenant, customer: string): Promise<Order[]> {
  return (await database())
    .select(SUMMARY)
    .from(orders)
    .where(and(eq(orders.tenant, tenant.id), eq(orders.customer, customer)))
    .orderBy(desc(orders.placed))
}
