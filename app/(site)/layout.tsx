import Link from 'next/link'
import type { ReactNode } from 'react'
import { Slot } from 'standin/next'
import { siteBannerPoint } from '@/extension-points/site-banner'
import { Navigation } from '@/shop/components/navigation'

const LINKS = { '/products': 'Products', '/cart': 'Cart', '/account': 'Account' }

export default function SiteLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <Slot point={siteBannerPoint} />
      <header className="site-header">
        <Link href="/" className="brand">
          Corner Shop
        </Link>
        <Navigation label="Shop" links={LINKS} />
      </header>
      <main>{children}</main>
      <footer className="site-footer">A demonstration of Standin. Nothing here is for sale.</footer>
    </>
  )
}
