import type { ReactNode } from 'react'
import { listProducts } from '@/shop/products'

export const dynamic = 'force-dynamic'

/** The ceiling: the same layout and data loading, and HTML that the benchmark has put in place beforehand. */
export default async function FreePage(): Promise<ReactNode> {
  await listProducts()
  return <section dangerouslySetInnerHTML={{ __html: Reflect.get(globalThis, 'benchHtml') }} />
}
