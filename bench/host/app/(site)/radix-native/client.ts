'use client'

export { RadixPage } from '@/bench/plugins/radix-page'
