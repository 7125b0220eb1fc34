import { definePage } from 'standin'
import { z } from 'zod'
import { addToCartHostAction } from '@/shop/cart'
import { listProducts } from '@/shop/products'
import { sampleProducts } from '@/shop/samples'
import { productSchema } from '@/shop/schemas'

export const catalogPoint = definePage({
  id: 'catalog',
  title: 'Product list',
  route: '/products',
  description: 'The list of all products',
  data: z.object({ products: z.array(productSchema) }),
  sample: { products: sampleProducts },
  load: async () => ({ products: await listProducts() }),
  actions: { addToCart: addToCartHostAction },
})
