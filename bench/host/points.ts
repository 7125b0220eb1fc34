import { catalogPoint as demoPoint } from '@/extension-points/catalog'
import { listProducts } from '@/shop/products'
import type { Product } from '@/shop/schemas'

/** The demo's products. A `serial` goes into the first one's name, so that no earlier render can be reused. */
export async function productsWith(serial: string | null | undefined): Promise<Product[]> {
  const products = await listProducts()
  return serial ? products.with(0, { ...(products[0] as Product), name: `No. ${serial}` }) : products
}

export const catalogPoint: typeof demoPoint = {
  ...demoPoint,
  load: async ({ query }) => ({ products: await productsWith(query.get('serial')) }),
}

export const radixPoint: typeof demoPoint = { ...catalogPoint, id: 'radix', route: '/radix' }

export interface NativeProps {
  searchParams: Promise<{ serial?: string }>
}
