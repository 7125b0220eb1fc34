import { redirect } from 'next/navigation'
import { definePage } from 'standin'
import { z } from 'zod'
import { ordersOf } from '@/shop/orders'
import { sampleOrder } from '@/shop/samples'
import { orderSchema } from '@/shop/schemas'

export const accountPoint = definePage({
  id: 'account',
  title: 'Account page',
  route: '/account',
  description: "A signed-in customer's own page",
  access: ({ user }) => user !== null || redirect('/login'),
  allowWholePage: true,
  data: z.object({ orders: z.array(orderSchema) }),
  sample: { orders: [sampleOrder] },
  load: async ({ tenant, user }) => ({ orders: user ? await ordersOf(tenant, user.id) : [] }),
})
