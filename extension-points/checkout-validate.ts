import { defineRule } from 'standin'
import { z } from 'zod'
import { sampleCart, sampleContact } from '@/shop/samples'
import { cartSchema, contactSchema } from '@/shop/schemas'

export const checkoutValidatePoint = defineRule({
  id: 'checkout.validate',
  description: 'Objections to an order, shown to the customer. An empty list lets it through',
  data: contactSchema.extend({ cart: cartSchema }),
  sample: { ...sampleContact, cart: sampleCart },
  result: z.array(z.object({ message: z.string().max(300) })).max(10),
  onFailure: 'block',
  builtIn: ({ data }) =>
    [
      data.cart.items.length === 0 && 'Your cart is empty.',
      !data.name && 'Please give your name.',
      !z.email().safeParse(data.email).success && 'That is not an email address.',
      !data.address && 'Please give your address.',
    ].flatMap((message) => (message ? { message } : [])),
})
