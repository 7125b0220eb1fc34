import type { ReactNode } from 'react'
import SiteLayout from '@/app/(site)/layout'

/** Both sides pay for the layout, so its weight bounds their ratio. The targets are measured in the demo's own. */
export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return process.env.BENCH_BARE_LAYOUT ? <main>{children}</main> : SiteLayout({ children })
}
