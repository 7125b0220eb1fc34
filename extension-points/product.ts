import { notFound } from 'next/navigation'
import { definePage } from 'standin'
import { z } from 'zod'
import { addToCartHostAction } from '@/shop/cart'
import { findProduct } from '@/shop/products'
import { sampleProduct } from '@/shop/samples'
import { productDetailsSchema } from '@/shop/schemas'

export const productPoint = definePage({
  id: 'product',
  title: 'Product page',
  route: '/products/[id]',
  description: 'The page of one product',
  data: z.object({ product: productDetailsSchema }),
  sample: { product: sampleProduct },
  sampleParams: { id: String(sampleProduct.id) },
  load: async ({ params }) => ({ product: (await findProduct(params.id)) ?? notFound() }),
  actions: { addToCart: addToCartHostAction },
})
