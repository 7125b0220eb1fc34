import type { ReactNode } from 'react'
import { listProducts } from '../products'
import { ProductGrid } from './product-card'

export async function FeaturedProducts({ tag, count }: { tag?: string; count: number }): Promise<ReactNode> {
  const wanted = (await listProducts()).filter(({ tags, stock }) => stock > 0 && (!tag || tags.includes(tag)))
  return <ProductGrid products={wanted.slice(0, count)} />
}
