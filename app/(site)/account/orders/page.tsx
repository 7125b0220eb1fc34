import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { OrderList } from '@/shop/components/order-list'
import { ordersOf } from '@/shop/orders'
import { requireCustomer, requireTenant } from '@/shop/tenant'

export const metadata: Metadata = { title: 'Your orders' }

export default async function OrdersPage(): Promise<ReactNode> {
  const { id } = await requireCustomer()
  return (
    <section>
      <h1>Your orders</h1>
      <OrderList orders={await ordersOf(await requireTenant(), id)} />
    </section>
  )
}
