import type { Metadata } from 'next'
import Link from 'next/link'
import type { ReactNode } from 'react'
import { extensible } from 'standin/next'
import { loginPoint } from '@/extension-points/login'
import { signInAction } from '@/shop/actions'
import { ActionForm } from '@/shop/components/action-form'
import { DEMO_SHOPPER } from '@/shop/demo-shopper'

export const dynamic = 'force-static'
export const metadata: Metadata = { title: 'Sign in' }

function LoginPage(): ReactNode {
  return (
    <section className="panel">
      <h1>Sign in</h1>
      <ActionForm
        action={signInAction}
        submit="Sign in"
        fields={[
          { name: 'email', label: 'Email', type: 'email', autoComplete: 'username' },
          { name: 'password', label: 'Password', type: 'password', autoComplete: 'current-password' },
        ]}
      />
      <p className="muted">
        Try {DEMO_SHOPPER.email} with {DEMO_SHOPPER.password}, or <Link href="/register">create an account</Link>.
      </p>
    </section>
  )
}

export default extensible(loginPoint, LoginPage)
