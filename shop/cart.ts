import { redirect } from 'next/navigation'
import { getCookie, setCookie } from './cookies'
import type { Refusal } from './forms'
import { findProduct, productsById } from './products'
import type { Cart } from './schemas'

/** The cookie holds `<id>x<quantity>` pairs. Prices always come from the database. */
async function quantities(): Promise<Map<number, number>> {
  const pairs = (await getCookie('cart'))?.matchAll(/(\d{1,9})x([1-9]\d?)/g) ?? []
  return new Map([...pairs].map(([, id, quantity]) => [Number(id), Number(quantity)]))
}

function save(wanted: Map<number, number>): Promise<void> {
  return setCookie('cart', [...wanted].map((pair) => pair.join('x')).join('.'))
}

export async function readCart(): Promise<Cart> {
  const wanted = await quantities()
  const products = wanted.size ? await productsById([...wanted.keys()]) : []
  const items = products
    .map(({ id, name, cents, stock }) => ({ id, name, cents, quantity: Math.min(wanted.get(id) ?? 0, stock) }))
    .filter(({ quantity }) => quantity > 0)
  return { items, totalCents: items.reduce((sum, { cents, quantity }) => sum + cents * quantity, 0) }
}

/** The field `add` holds the product's id. */
export async function addToCart(form: FormData, next = '/cart'): Promise<Refusal> {
  const product = await findProduct(form.get('add'))
  if (!product?.stock) return { error: 'That product is sold out.' }
  const wanted = await quantities()
  await save(wanted.set(product.id, Math.min((wanted.get(product.id) ?? 0) + 1, product.stock)))
  redirect(next)
}

export async function removeFromCart(id: number): Promise<void> {
  const wanted = await quantities()
  wanted.delete(id)
  await save(wanted)
}

export const emptyCart = (): Promise<void> => save(new Map())

export const addToCartHostAction = {
  description: 'Puts the product whose id is in the field add into the cart, then goes there',
  run: ({ form }: { form: FormData }): Promise<Refusal> => addToCart(form),
}
