import type { Metadata } from 'next'
import { notFound } from 'next/navigation'
import { cache, type ReactNode } from 'react'
import { extensible, Slot } from 'standin/next'
import { productPoint } from '@/extension-points/product'
import { productAsidePoint } from '@/extension-points/product-aside'
import { addToCartAction, buyNowAction } from '@/shop/actions'
import { money } from '@/shop/money'
import { findProduct } from '@/shop/products'

type Props = { params: Promise<{ id: string }> }

const productOf = cache(findProduct)

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await productOf((await params).id))?.name }
}

async function ProductPage({ params }: Props): Promise<ReactNode> {
  const product = (await productOf((await params).id)) ?? notFound()
  return (
    <article className="columns product">
      <img src={`/img/${product.id}.svg`} alt="" width={480} height={480} />
      <div>
        <h1>{product.name}</h1>
        <p className="price">{money(product.cents)}</p>
        <p>{product.description}</p>
        {product.stock > 0 ? (
          <form action={addToCartAction}>
            <input type="hidden" name="add" value={product.id} />
            <button type="submit" className="button">
              Add to cart
            </button>{' '}
            <button type="submit" className="button quiet" formAction={buyNowAction}>
              Buy now
            </button>
          </form>
        ) : (
          <p>Sold out</p>
        )}
        <aside>
          <Slot point={productAsidePoint} data={{ product }}>
            <p className="muted">Free returns within 30 days.</p>
          </Slot>
        </aside>
      </div>
    </article>
  )
}

export default extensible(productPoint, ProductPage)
