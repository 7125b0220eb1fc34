import { defineComponent } from 'standin'
import { z } from 'zod'
import { Brand } from './components/brand'
import { Button } from './components/button'
import { FeaturedProducts } from './components/featured-products'
import { ProductCard } from './components/product-card'
import { productSchema } from './schemas'
import { themeComponent } from './theme'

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
  defineComponent({
    name: 'FeaturedProducts',
    description: 'A grid of products that are in stock, with any tag or with one',
    props: z.object({ tag: z.string().max(50).optional(), count: z.int().min(1).max(20) }),
    component: FeaturedProducts,
  }),
  defineComponent({
    name: 'Brand',
    description: "The shop's logo and name, as a link to its front page",
    props: z.object({}),
    component: Brand,
    elements: ['a'],
  }),
  themeComponent,
]
