import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { extensible } from 'standin/next'
import { checkoutPoint } from '@/extension-points/checkout'
import { placeOrderAction } from '@/shop/actions'
import { readCart } from '@/shop/cart'
import { ActionForm } from '@/shop/components/action-form'
import { CartLines } from '@/shop/components/cart-lines'
import { signedInCustomer } from '@/shop/session'
import { requireTenant } from '@/shop/tenant'

export const metadata: Metadata = { title: 'Checkout' }

async function CheckoutPage(): Promise<ReactNode> {
  const [cart, customer] = await Promise.all([readCart(), requireTenant().then(signedInCustomer)])
  return (
    <section>
      <h1>Checkout</h1>
      <div className="columns">
        <ActionForm
          action={placeOrderAction}
          submit="Place order"
          fields={[
            { name: 'name', label: 'Name', autoComplete: 'name', defaultValue: customer?.name },
            { name: 'email', label: 'Email', type: 'email', autoComplete: 'email', defaultValue: customer?.email },
            { name: 'phone', label: 'Phone', type: 'tel', autoComplete: 'tel', required: false },
            { name: 'address', label: 'Address', autoComplete: 'street-address' },
          ]}
        />
        <CartLines cart={cart} />
      </div>
    </section>
  )
}

export default extensible(checkoutPoint, CheckoutPage)
