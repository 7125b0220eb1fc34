'use client'

import Link from 'next/link'
import { usePathname } from 'next/navigation'
import type { ReactNode } from 'react'

export function Navigation({ label, links }: { label: string; links: Record<string, string> }): ReactNode {
  const pathname = usePathname()
  return (
    <nav aria-label={label} data-pathname={pathname}>
      {Object.entries(links).map(([href, text]) => (
        <Link key={href} href={href} aria-current={href === pathname ? 'page' : undefined}>
          {text}
        </Link>
      ))}
    </nav>
  )
}
