import Link from 'next/link'
import type { ReactNode } from 'react'
import { money } from '../money'
import type { Product } from '../schemas'

export function ProductCard({ product: { id, name, cents, stock } }: { product: Product }): ReactNode {
  return (
    <Link href={`/products/${id}`} prefetch={false} className="product-card">
      <img src={`/img/${id}.svg`} alt="" width={240} height={240} loading="lazy" />
      <strong>{name}</strong>
      <span>{stock ? money(cents) : 'Sold out'}</span>
    </Link>
  )
}

export function ProductGrid({ products }: { products: Product[] }): ReactNode {
  return (
    <div className="grid">
      {products.map((product) => (
        <ProductCard key={product.id} product={product} />
      ))}
    </div>
  )
}
