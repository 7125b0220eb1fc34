import type { ReactNode } from 'react'
import { Slot } from 'standin/next'
import { siteBannerPoint } from '@/extension-points/site-banner'
import { siteFooterPoint } from '@/extension-points/site-footer'
import { siteHeaderPoint } from '@/extension-points/site-header'
import { Brand } from '@/shop/components/brand'
import { Navigation } from '@/shop/components/navigation'

const LINKS = { '/products': 'Products', '/cart': 'Cart', '/account': 'Account' }

export default function SiteLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <>
      <Slot point={siteBannerPoint} />
      <Slot point={siteHeaderPoint}>
        <header className="site-header">
          <Brand />
          <Navigation label="Shop" links={LINKS} />
        </header>
      </Slot>
      <main>{children}</main>
      <Slot point={siteFooterPoint}>
        <footer className="site-footer">A demonstration of Standin. Nothing here is for sale.</footer>
      </Slot>
    </>
  )
}
