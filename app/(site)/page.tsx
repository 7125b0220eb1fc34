import Link from 'next/link'
import type { ReactNode } from 'react'
import { extensible } from 'standin/next'
import { homePoint } from '@/extension-points/home'

export const dynamic = 'force-static'

function HomePage(): ReactNode {
  return (
    <section className="hero">
      <div>
        <h1>Good things for every day</h1>
        <p>Fifty objects for the kitchen, the desk and the garden, each made to be kept.</p>
        <Link href="/products" className="button">
          Browse the shop
        </Link>{' '}
        <Link href="/products/new" className="button quiet">
          New in
        </Link>
      </div>
      <div className="mosaic">
        {[1, 3, 4, 2].map((id) => (
          <img key={id} src={`/img/${id}.svg`} alt="" width={240} height={240} />
        ))}
      </div>
    </section>
  )
}

export default extensible(homePoint, HomePage)
