import type { ReactNode } from 'react'
import { Catalog } from '@/bench/plugins/catalog'
import { listProducts } from '@/shop/products'

export const dynamic = 'force-dynamic'

export default async function NativePage(): Promise<ReactNode> {
  return <Catalog products={await listProducts()} />
}
