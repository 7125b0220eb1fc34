import { defineRule } from 'standin'
import { z } from 'zod'
import { sampleCart, sampleContact } from '@/shop/samples'
import { cartSchema, contactSchema } from '@/shop/schemas'

export const checkoutValidatePoint = defineRule({
  id: 'checkout.validate',
  title: 'Order checks',
  description:
    'Objections to an order, shown to the customer, each at its field if it names one. An empty list lets it through',
  data: contactSchema.extend({ cart: cartSchema }),
  sample: { ...sampleContact, cart: sampleCart },
  result: z.array(z.object({ message: z.string().max(300), field: z.string().max(50).optional() })).max(10),
  onFailure: 'block',
  builtIn: ({ data }) =>
    [
      data.cart.items.length === 0 && { message: 'Your cart is empty.' },
      !data.name && { field: 'name', message: 'Please give your name.' },
      !z.email().safeParse(data.email).success && { field: 'email', message: 'That is not an email address.' },
      !data.address && { field: 'address', message: 'Please give your address.' },
    ].flatMap((objection) => objection || []),
})
