import { desc, eq, gt, inArray } from 'drizzle-orm'
import { database } from './database'
import type { Product, ProductDetails } from './schemas'
import { products } from './tables'

const { id, name, cents, tags, stock } = products
const SUMMARY = { id, name, cents, tags, stock }

let listing: { all(): Promise<Product[]> } | undefined

export async function listProducts(): Promise<Product[]> {
  listing ??= (await database()).select(SUMMARY).from(products).orderBy(id).prepare()
  return listing.all()
}

export async function newestProducts(count: number): Promise<Product[]> {
  return (await database()).select(SUMMARY).from(products).where(gt(stock, 0)).orderBy(desc(id)).limit(count)
}

export async function productsById(ids: number[]): Promise<Product[]> {
  return (await database()).select(SUMMARY).from(products).where(inArray(id, ids))
}

export async function findProduct(given: unknown): Promise<ProductDetails | undefined> {
  if (!/^[1-9]\d{0,8}$/.test(String(given))) return undefined
  const [product] = await (await database())
    .select()
    .from(products)
    .where(eq(id, Number(given)))
  return product
}
