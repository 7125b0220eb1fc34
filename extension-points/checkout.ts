import { definePage } from 'standin'
import { z } from 'zod'
import { readCart } from '@/shop/cart'
import { placeOrder } from '@/shop/orders'
import { sampleCart } from '@/shop/samples'
import { cartSchema } from '@/shop/schemas'

export const checkoutPoint = definePage({
  id: 'checkout',
  title: 'Checkout',
  route: '/checkout',
  description: 'Where customers give their address and order',
  data: z.object({ cart: cartSchema }),
  sample: { cart: sampleCart },
  load: async () => ({ cart: await readCart() }),
  actions: {
    placeOrder: {
      description: 'Orders the cart, with the fields name, email, phone and address',
      run: ({ tenant, form }) => placeOrder(tenant, form),
    },
  },
})
