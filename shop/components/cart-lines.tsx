import type { ReactNode } from 'react'
import { money } from '../money'
import type { Cart } from '../schemas'

export function CartLines({ cart, extra }: { cart: Cart; extra?(id: number): ReactNode }): ReactNode {
  return (
    <ul className="lines">
      {cart.items.map(({ id, name, cents, quantity }) => (
        <li key={id}>
          <img src={`/img/${id}.svg`} alt="" width={56} height={56} />
          <span>
            {quantity} × {name}
          </span>
          {extra?.(id)}
          <b>{money(cents * quantity)}</b>
        </li>
      ))}
      <li>
        <span>Total</span>
        <b>{money(cart.totalCents)}</b>
      </li>
    </ul>
  )
}
