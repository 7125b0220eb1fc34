import Link from 'next/link'
import type { ReactNode } from 'react'
import { money } from '../money'
import type { Order } from '../schemas'

export function OrderList({ orders }: { orders: Order[] }): ReactNode {
  if (orders.length === 0) return <p className="muted">You have not ordered anything yet.</p>
  return (
    <ul className="lines">
      {orders.map(({ id, placed, cart }) => (
        <li key={id}>
          <Link href={`/orders/${id}`}>Order of {placed.slice(0, 10)}</Link>
          <b>{money(cart.totalCents)}</b>
        </li>
      ))}
    </ul>
  )
}
