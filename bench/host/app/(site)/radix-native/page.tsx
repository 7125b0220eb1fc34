import type { ReactNode } from 'react'
import { type NativeProps, productsWith } from '../../../points'
import { RadixPage } from './client'

export default async function NativeRadixPage({ searchParams }: NativeProps): Promise<ReactNode> {
  return <RadixPage products={await productsWith((await searchParams).serial)} />
}
