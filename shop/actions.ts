'use server'

import { refresh } from 'next/cache'
import { redirect } from 'next/navigation'
import { addToCart, removeFromCart } from './cart'
import { register, signIn } from './customers'
import type { Refusal } from './forms'
import { placeOrder } from './orders'
import { endSession } from './session'
import { requireTenant } from './tenant'

/** `values` fills the form in again. It never holds the password. */
export type FormState = (Refusal & { values: Record<string, string> }) | null

function refused(refusal: Refusal, form: FormData): FormState {
  const values = [...form].filter(([name]) => name !== 'password' && !name.startsWith('$'))
  return { ...refusal, values: Object.fromEntries(values.map(([name, value]) => [name, String(value)])) }
}

export async function signInAction(_state: FormState, form: FormData): Promise<FormState> {
  return refused(await signIn(await requireTenant(), form), form)
}

export async function registerAction(_state: FormState, form: FormData): Promise<FormState> {
  return refused(await register(await requireTenant(), form), form)
}

export async function placeOrderAction(_state: FormState, form: FormData): Promise<FormState> {
  return refused(await placeOrder(await requireTenant(), form), form)
}

export async function signOutAction(): Promise<void> {
  await endSession()
  redirect('/')
}

export async function addToCartAction(form: FormData): Promise<void> {
  await addToCart(form)
  refresh()
}

export async function buyNowAction(form: FormData): Promise<void> {
  await addToCart(form, '/checkout')
  refresh()
}

export async function removeFromCartAction(form: FormData): Promise<void> {
  await removeFromCart(Number(form.get('remove')))
}
