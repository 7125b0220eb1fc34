import { z } from 'zod'

export const productSchema = z.object({
  id: z.number(),
  name: z.string(),
  cents: z.number(),
  tags: z.array(z.string()),
  stock: z.number(),
})
export const productDetailsSchema = productSchema.extend({ description: z.string() })

export const cartSchema = z.object({
  items: z.array(z.object({ id: z.number(), name: z.string(), cents: z.number(), quantity: z.number() })),
  totalCents: z.number(),
})

export const contactSchema = z.object({ name: z.string(), email: z.string(), phone: z.string(), address: z.string() })

export const orderSchema = z.object({ id: z.string(), placed: z.string(), cart: cartSchema })

export type Product = z.infer<typeof productSchema>
export type ProductDetails = z.infer<typeof productDetailsSchema>
export type Cart = z.infer<typeof cartSchema>
export type Contact = z.infer<typeof contactSchema>
export type Order = z.infer<typeof orderSchema>
