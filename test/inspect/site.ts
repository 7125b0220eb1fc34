import { z } from 'zod'
import { describeSite } from '../../lib/points/description'
import { defineComponent, defineEvent, definePage, defineRule, defineService, defineSlot } from '../../lib/points/index'

const data = z.object({ product: z.object({ name: z.string(), tags: z.array(z.string()) }) })
const sample = { product: { name: 'Atlas', tags: ['book'] } }

/** A small site with a point of every kind. */
export const site = describeSite({
  points: [
    definePage({
      id: 'login',
      description: '',
      route: '/login',
      actions: { signIn: { description: '', run: () => undefined } },
    }),
    definePage({ id: 'account', description: '', route: '/account', access: ({ user }) => user !== null }),
    definePage({ id: 'product', description: '', route: '/products/[id]', data, sample, load: () => sample }),
    defineSlot({ id: 'product.aside', description: '', data, sample }),
    defineRule({
      id: 'checkout.validate',
      description: '',
      data: z.object({ phone: z.string() }),
      sample: { phone: '555' },
      result: z.object({ errors: z.array(z.string()) }),
      onFailure: 'block',
    }),
    defineEvent({ id: 'order.placed', description: '', data: z.object({ id: z.string() }), sample: { id: 'first' } }),
  ],
  services: [
    defineService({
      name: 'inventory',
      description: '',
      lifetime: 'request',
      methods: (method) => ({
        stock: method({
          description: '',
          input: z.object({ id: z.string() }),
          output: z.number(),
          run: () => 0,
          sample: () => 12,
          sampleInput: { id: 'a' },
        }),
      }),
    }),
  ],
  components: [
    defineComponent({ name: 'Badge', description: '', props: z.object({ tone: z.string() }), component: () => null }),
  ],
})
