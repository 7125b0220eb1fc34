import { defineSlot } from 'standin'
import { z } from 'zod'
import { sampleProduct } from '@/shop/samples'
import { productDetailsSchema } from '@/shop/schemas'

export const productAsidePoint = defineSlot({
  id: 'product.aside',
  title: 'Product notes',
  description: "The notes below a product's price",
  data: z.object({ product: productDetailsSchema }),
  sample: { product: sampleProduct },
})
