import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { registerAction } from '@/shop/actions'
import { ActionForm } from '@/shop/components/action-form'

export const metadata: Metadata = { title: 'Create an account' }

export default function RegisterPage(): ReactNode {
  return (
    <section className="panel">
      <h1>Create an account</h1>
      <ActionForm
        action={registerAction}
        submit="Create account"
        fields={[
          { name: 'name', label: 'Name', autoComplete: 'name' },
          { name: 'email', label: 'Email', type: 'email', autoComplete: 'username' },
          { name: 'password', label: 'Password', type: 'password', autoComplete: 'new-password', minLength: 8 },
        ]}
      />
    </section>
  )
}
