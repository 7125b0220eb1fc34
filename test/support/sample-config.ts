import { z } from 'zod'
import {
  defineComponent,
  defineConfig,
  defineEvent,
  definePage,
  defineRule,
  defineService,
  defineSlot,
} from '../../lib/points/index.js'

const product = { id: 'tea', name: 'Green tea', cents: 450 }
const Product = z.object({ id: z.string(), name: z.string(), cents: z.number() })

/** A small host with a point of each kind. It seeds nothing. */
export const sampleConfig = defineConfig({
  points: [
    definePage({ id: 'home', route: '/', description: 'The front page' }),
    definePage({
      id: 'login',
      route: '/login',
      description: 'The sign-in page',
      actions: { signIn: { description: 'Signs a visitor in', run: () => undefined } },
    }),
    definePage({
      id: 'product',
      route: '/products/[id]',
      description: 'One product',
      sampleParams: { id: product.id },
      data: z.object({ product: Product }),
      sample: { product },
      load: () => ({ product }),
    }),
    defineSlot({ id: 'site.banner', description: 'Above every page' }),
    defineRule({
      id: 'checkout.validate',
      description: 'Checks an order before it is placed',
      data: z.object({ phone: z.string() }),
      sample: { phone: '555 0100' },
      result: z.object({ errors: z.array(z.string()) }),
      onFailure: 'block',
    }),
    defineEvent({
      id: 'order.placed',
      description: 'An order was placed',
      data: z.object({ id: z.string() }),
      sample: { id: 'order-1' },
    }),
  ],
  services: [
    defineService({
      name: 'inventory',
      description: 'What is in stock',
      lifetime: 'application',
      methods: (method) => ({
        stock: method({
          description: 'How many of a product are left',
          input: z.object({ id: z.string() }),
          output: z.number(),
          run: () => 12,
          sample: () => 3,
          sampleInput: { id: product.id },
        }),
      }),
    }),
  ],
  components: [
    defineComponent({
      name: 'Price',
      description: 'An amount of money',
      props: z.object({ cents: z.number() }),
      component: ({ cents }) => `$${(cents / 100).toFixed(2)}`,
    }),
  ],
})
