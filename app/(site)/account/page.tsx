import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { extensible } from 'standin/next'
import { accountPoint } from '@/extension-points/account'
import { OrderList } from '@/shop/components/order-list'
import { ordersOf } from '@/shop/orders'
import { requireCustomer, requireTenant } from '@/shop/tenant'

export const metadata: Metadata = { title: 'Your account' }

async function AccountPage(): Promise<ReactNode> {
  const { id, name } = await requireCustomer()
  const orders = await ordersOf(await requireTenant(), id)
  return (
    <section>
      <h1>Hello, {name}</h1>
      <h2>Latest orders</h2>
      <OrderList orders={orders.slice(0, 3)} />
    </section>
  )
}

export default extensible(accountPoint, AccountPage)
