import { notFound, redirect } from 'next/navigation'
import type { Tenant } from 'standin'
import { currentTenant } from 'standin/next'
import { type Customer, signedInCustomer } from './session'

export async function requireTenant(): Promise<Tenant> {
  return (await currentTenant()) ?? notFound()
}

export async function requireCustomer(): Promise<Customer> {
  return (await signedInCustomer(await requireTenant())) ?? redirect('/login')
}
