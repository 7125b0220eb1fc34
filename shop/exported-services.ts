import { defineService } from 'standin'
import { z } from 'zod'
import { listProducts } from './products'
import { sampleProducts } from './samples'
import { type Product, productSchema } from './schemas'

const withTag = (products: Product[], { tag, limit }: { tag: string; limit: number }): Product[] =>
  products.filter(({ tags, stock }) => stock > 0 && tags.includes(tag)).slice(0, limit)

/** Reads the products once a request, however often plugins ask. */
const inventory = defineService({
  name: 'inventory',
  description: 'Look up the products that are in stock',
  lifetime: 'request',
  create: listProducts,
  methods: (method) => ({
    withTag: method({
      description: 'The products in stock that have a tag',
      input: z.object({ tag: z.string(), limit: z.int().min(1).max(20).default(4) }),
      output: z.array(productSchema),
      run: (input, { instance }) => withTag(instance, input),
      sample: (input) => withTag(sampleProducts, input),
      sampleInput: { tag: 'kitchen', limit: 4 },
    }),
  }),
})

const shipping = defineService({
  name: 'shipping',
  description: 'Ask what delivery costs and how long it takes',
  lifetime: 'application',
  create: () => ({ standard: { cents: 490, days: 4 }, express: { cents: 1290, days: 1 } }),
  methods: (method) => ({
    quote: method({
      description: 'The price and the working days of a delivery',
      input: z.object({ speed: z.enum(['standard', 'express']) }),
      output: z.object({ cents: z.number(), days: z.number() }),
      run: ({ speed }, { instance }) => instance[speed],
      sample: () => ({ cents: 500, days: 3 }),
      sampleInput: { speed: 'standard' },
    }),
  }),
})

export const services = [inventory, shipping]
