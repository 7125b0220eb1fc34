import type { ReactNode } from 'react'
import { Catalog } from '@/bench/plugins/catalog'
import { type NativeProps, productsWith } from '../../../points'

export default async function NativePage({ searchParams }: NativeProps): Promise<ReactNode> {
  return <Catalog products={await productsWith((await searchParams).serial)} />
}
