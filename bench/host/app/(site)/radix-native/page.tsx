import type { ReactNode } from 'react'
import { RadixPage } from '@/bench/plugins/radix-page'
import { listProducts } from '@/shop/products'

export const dynamic = 'force-dynamic'

export default async function NativeRadixPage(): Promise<ReactNode> {
  return <RadixPage products={await listProducts()} />
}
