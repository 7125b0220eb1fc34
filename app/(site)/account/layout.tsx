import type { ReactNode } from 'react'
import { signOutAction } from '@/shop/actions'
import { Button } from '@/shop/components/button'
import { Navigation } from '@/shop/components/navigation'
import { requireCustomer } from '@/shop/tenant'

const LINKS = { '/account': 'Overview', '/account/orders': 'Orders' }

export default async function AccountLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { email } = await requireCustomer()
  return (
    <div className="account">
      <aside>
        <p className="muted">Signed in as {email}</p>
        <Navigation label="Account" links={LINKS} />
        <form action={signOutAction}>
          <Button label="Sign out" quiet />
        </form>
      </aside>
      <div>{children}</div>
    </div>
  )
}
