import type { Metadata } from 'next'
import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { CartLines } from '@/shop/components/cart-lines'
import { findOrder } from '@/shop/orders'
import { requireTenant } from '@/shop/tenant'

export const metadata: Metadata = { title: 'Your order' }

/** Guests order too, so the unguessable id is the key to this page. It shows nothing personal. */
export default async function OrderPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  const order = (await findOrder(await requireTenant(), (await params).id)) ?? notFound()
  return (
    <section className="panel wide">
      <h1>Thank you for your order</h1>
      <p className="muted">Placed on {order.placed.slice(0, 10)}</p>
      <CartLines cart={order.cart} />
    </section>
  )
}
