import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { extensible } from 'standin/next'
import { catalogPoint } from '@/extension-points/catalog'
import { ProductGrid } from '@/shop/components/product-card'
import { listProducts } from '@/shop/products'

export const dynamic = 'force-dynamic'
export const metadata: Metadata = { title: 'Products' }

async function CatalogPage(): Promise<ReactNode> {
  return (
    <section>
      <h1>All products</h1>
      <ProductGrid products={await listProducts()} />
    </section>
  )
}

export default extensible(catalogPoint, CatalogPage)
