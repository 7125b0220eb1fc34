import { defineEvent } from 'standin'
import { z } from 'zod'
import { sampleContact, sampleOrder } from '@/shop/samples'
import { orderSchema } from '@/shop/schemas'

export const orderPlacedPoint = defineEvent({
  id: 'order.placed',
  title: 'After an order',
  description: 'A customer has placed an order',
  data: z.object({ order: orderSchema, email: z.string() }),
  sample: { order: sampleOrder, email: sampleContact.email },
})
