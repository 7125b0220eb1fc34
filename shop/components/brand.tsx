'use client'

import Link from 'next/link'
import { createContext, type ReactNode, use } from 'react'
import type { Theme } from '../theme'

const ThemeContext = createContext<Theme>({ name: '' })

export function ThemeProvider({ theme, children }: { theme: Theme; children: ReactNode }): ReactNode {
  return <ThemeContext value={theme}>{children}</ThemeContext>
}

/** The shop's logo and name, as a link to its front page. */
export function Brand(): ReactNode {
  const { name, logo, logoHeight = 40, showName = true } = use(ThemeContext)
  return (
    <Link href="/" className="brand">
      {logo && <img src={logo} alt={showName ? '' : name} style={{ height: logoHeight }} />}
      {(showName || !logo) && name}
    </Link>
  )
}
