import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import './shop.css'

export const metadata: Metadata = { title: 'Corner Shop', icons: '/img/1.svg' }

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body>{children}</body>
    </html>
  )
}
