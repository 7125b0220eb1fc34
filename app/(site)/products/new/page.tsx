import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { ProductGrid } from '@/shop/components/product-card'
import { newestProducts } from '@/shop/products'

export const dynamic = 'force-dynamic'
export const metadata: Metadata = { title: 'New in' }

export default async function NewProductsPage(): Promise<ReactNode> {
  return (
    <section>
      <h1>New in</h1>
      <ProductGrid products={await newestProducts(10)} />
    </section>
  )
}
