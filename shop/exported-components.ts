import { defineComponent } from 'standin'
import { z } from 'zod'
import { Button } from './components/button'
import { ProductCard } from './components/product-card'
import { productSchema } from './schemas'

export const components = [
  defineComponent({
    name: 'ProductCard',
    description: "A product's picture, name and price, as a link to its page",
    props: z.object({ product: productSchema }),
    component: ProductCard,
    elements: ['a'],
  }),
  defineComponent({
    name: 'Button',
    description: "The shop's submit button",
    props: z.object({ label: z.string(), quiet: z.boolean().optional() }),
    component: Button,
    elements: ['button'],
  }),
]
