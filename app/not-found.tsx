import Link from 'next/link'
import type { ReactNode } from 'react'

export default function NotFound(): ReactNode {
  return (
    <section className="panel">
      <h1>Page not found</h1>
      <p>
        There is nothing here. <Link href="/products">See all products</Link>
      </p>
    </section>
  )
}
