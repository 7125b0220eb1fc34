import type { Metadata } from 'next'
import Link from 'next/link'
import type { ReactNode } from 'react'
import { removeFromCartAction } from '@/shop/actions'
import { readCart } from '@/shop/cart'
import { Button } from '@/shop/components/button'
import { CartLines } from '@/shop/components/cart-lines'

export const metadata: Metadata = { title: 'Cart' }

function removeForm(id: number): ReactNode {
  return (
    <form action={removeFromCartAction}>
      <input type="hidden" name="remove" value={id} />
      <Button label="Remove" quiet />
    </form>
  )
}

export default async function CartPage(): Promise<ReactNode> {
  const cart = await readCart()
  return (
    <section className="panel wide">
      <h1>Your cart</h1>
      {cart.items.length === 0 ? (
        <p>
          Your cart is empty. <Link href="/products">Browse the shop</Link>
        </p>
      ) : (
        <>
          <CartLines cart={cart} extra={removeForm} />
          <Link href="/checkout" className="button">
            Check out
          </Link>
        </>
      )}
    </section>
  )
}
